"""A bored circular tunnel in plane strain, held by a uniform pressure."""
