"""Files for the readers to read."""


def saved(folder, content, name="text.txt"):
    """The path of a new file with these bytes, or with this text in UTF-8."""
    path = folder / name
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path
