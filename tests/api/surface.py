"""Lists the public Python surface of whichever silcheck is imported. `released.txt` is its output at a release."""

import inspect

import silcheck
from silcheck import plugin, testing


def parameters(function):
    """Each by its place if it can be given by place, so that neither names nor order can change."""
    for place, each in enumerate(inspect.signature(function).parameters.values()):
        by_place = each.kind in (each.POSITIONAL_ONLY, each.POSITIONAL_OR_KEYWORD)
        name = f"{place}:{each.name}" if by_place else each.name
        yield name
        if each.default is not each.empty:
            yield f"{name}="


def ours(value):
    return getattr(value, "__module__", "").startswith("silcheck")


def members(kind):
    names = {name for base in kind.__mro__ if ours(base) for name in (*vars(base), *base.__annotations__)}
    return sorted(name for name in names if not name.startswith(("_", "model_config")))


def described(name, value):
    yield name
    if inspect.ismodule(value):
        for each in (each for each in vars(value) if not each.startswith("_") and ours(getattr(value, each))):
            yield from described(f"{name}.{each}", getattr(value, each))
    elif inspect.isclass(value) and ours(value):
        yield from (f"{name}({place}:{each})" for place, each in enumerate(getattr(value, "_fields", ())))
        for each in members(value):
            member = getattr(value, each, None)
            yield from described(f"{name}.{each}", member if inspect.isroutine(member) else None)
    elif callable(value) and ours(value):
        yield from (f"{name}({each})" for each in parameters(value))


def surface():
    for module in (silcheck, plugin, testing):
        for name in module.__all__:
            yield from described(f"{module.__name__}.{name}", getattr(module, name))


if __name__ == "__main__":
    print("\n".join(surface()))
