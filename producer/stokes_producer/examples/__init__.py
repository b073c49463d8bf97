"""The example models. The first line of each file says what it is."""

from importlib.resources import files

from stokes_checker import InputError


def examples() -> dict[str, str]:
    """The text of each model file, by its name."""
    paths = sorted(files(__name__).iterdir(), key=lambda path: path.name)
    models = [path for path in paths if path.name.endswith(".toml")]
    return {path.name.removesuffix(".toml"): path.read_text(encoding="utf-8") for path in models}


def example(name: str) -> str:
    """The text of one model file."""
    if name not in (texts := examples()):
        raise InputError(f"there is no example {name[:40]!r}; the examples are {', '.join(texts)}")
    return texts[name]


def listing() -> str:
    """One line for each example."""
    lines = [f"{name:22}{text.splitlines()[0].lstrip('# ')}" for name, text in examples().items()]
    return "\n".join([*lines, "", "stokes examples NAME > NAME.toml writes one to a file."])
