"""Rod-assembly models."""
