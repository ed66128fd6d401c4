"""Saved maps as files."""

import json
from pathlib import Path

from pydantic import ValidationError

from benchmarks.core.errors import InputError
from benchmarks.core.saved_map import SavedMap


def read_map(path: Path) -> SavedMap:
    try:
        return SavedMap.model_validate_json(path.read_bytes())
    except ValidationError as error:
        fault = error.errors()[0]
        key = ".".join(map(str, fault["loc"])) or "the file"
        raise InputError(f"{path} is not a saved map of format version 1: {key}: {fault['msg']}") from error


def map_bytes(saved: SavedMap) -> bytes:
    """JSON with a line for each point, so that a change shows which cases it touched."""
    content = saved.model_dump(mode="json", exclude_defaults=True)
    points = ",\n".join(json.dumps(point, ensure_ascii=False, allow_nan=False) for point in content.pop("points"))
    heading = json.dumps(content, ensure_ascii=False).removesuffix("}")
    return f'{heading}, "points": [\n{points}\n]}}\n'.encode()
