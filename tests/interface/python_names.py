"""The package's public names, with their parameters, members and bases."""

import inspect
from inspect import Parameter

# The special methods that let an object stand in for an array, a container or a function.
PROTOCOLS = ("__array__", "__call__", "__contains__", "__getitem__", "__iter__", "__len__")
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def describe(module):
    """By dotted name, what each name of ``module.__all__`` is, and each member of those."""
    return dict(_module(module.__name__, module))


def _module(path, module):
    for name in module.__all__:
        if not hasattr(module, name):
            continue
        value = getattr(module, name)
        if inspect.ismodule(value):
            yield from _module(f"{path}.{name}", value)
        elif inspect.isclass(value):
            yield from _class(f"{path}.{name}", value, module)
        else:
            yield f"{path}.{name}", _function(value) if callable(value) else {"is": "attribute"}


def _class(path, cls, module):
    ancestors = [base for base in cls.__mro__[1:] if base is not object]
    builtin = [base for base in ancestors if base.__module__ == "builtins"]
    exported = [base for base in ancestors if base.__name__ in module.__all__]
    description = {"is": "class", "bases": [base.__name__ for base in exported + builtin]}
    if inspect.isfunction(cls.__init__):
        parameters = _function(cls)["parameters"]
        # A result is made by the library, from private parts.
        if not any(parameter["name"].startswith("_") for parameter in parameters):
            description["parameters"] = parameters
    yield path, description

    own = [base for base in (cls, *ancestors) if base not in builtin]
    for name in sorted({n for base in own for n in (*vars(base), *inspect.get_annotations(base))}):
        if not name.startswith("_") or name in PROTOCOLS:
            yield f"{path}.{name}", _member(cls, name)


def _member(cls, name):
    member = inspect.getattr_static(cls, name, None)
    if inspect.isfunction(member):
        return _function(member.__get__(cls))  # bound, so without self
    if isinstance(member, classmethod | staticmethod):
        return _function(getattr(cls, name))
    return {"is": "attribute"}


def _function(function):
    return {
        "is": "function",
        "parameters": [
            {"name": parameter.name, "kind": parameter.kind.name}
            | ({} if parameter.default is Parameter.empty else {"default": repr(parameter.default)})
            for parameter in inspect.signature(function).parameters.values()
        ],
    }


def changes(old, new):
    """The ways in which code written for the description `old` would fail with `new`."""
    if old["is"] != new["is"]:
        yield f"changed from {old['is']} to {new['is']}"
        return
    for base in old.get("bases", ()):
        if base not in new["bases"]:
            yield f"no longer derives from {base}"
    if "parameters" in old:
        yield from _parameter_changes(old["parameters"], new.get("parameters", []))


def _parameter_changes(old, new):
    successors = []
    for position, before in enumerate(old):
        name, kind = before["name"], before["kind"]
        after = _successor(before, position, new)
        if after is None:
            yield f"lost the parameter {name}"
            continue
        successors.append(after)
        if after["kind"] not in (kind, "POSITIONAL_OR_KEYWORD"):
            yield f"made {name} {after['kind'].lower().replace('_', '-')}"
        elif kind in BY_POSITION and new.index(after) != position:
            yield f"moved {name} from position {position + 1} to {new.index(after) + 1}"
        if "default" in before and after.get("default") != before["default"]:
            now = after.get("default", "required")
            yield f"changed the default of {name} from {before['default']} to {now}"
    for added in new:
        if added not in successors and "default" not in added and added["kind"] not in VARIADIC:
            yield f"requires the new parameter {added['name']}"


def _successor(parameter, position, new):
    """The parameter of `new` that takes its place. A name that no caller writes may change."""
    if parameter["kind"] in VARIADIC:
        found = [other for other in new if other["kind"] == parameter["kind"]]
    elif parameter["kind"] == "POSITIONAL_ONLY":
        found = new[position : position + 1]
    else:
        found = [other for other in new if other["name"] == parameter["name"]]
    return found[0] if found else None
