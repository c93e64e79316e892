"""Prints the JSON types of what each named operation takes and gives, from its annotations."""

import inspect
import json
import re
import sys

from typespark_driver.operations import find_operation

KINDS = {
    "str": "string",
    "int": "number",
    "bool": "boolean",
    "None": "null",
    "list": "array",
    "Sequence": "array",
    "dict": "object",
    "Mapping": "object",
    "Job": "object",
}


def kinds(annotation):
    while "[" in annotation:
        annotation = re.sub(r"\[[^][]*\]", "", annotation)
    return {KINDS.get(name, name) for name in annotation.split(" | ")}


def describe(name):
    signature = inspect.signature(find_operation(name))
    _context, *parameters = signature.parameters.values()
    arguments = {}
    for each in parameters:
        if each.default is None:
            arguments[f"{each.name}?"] = sorted(kinds(each.annotation) - {"null"})
        elif each.annotation != "DataFrame":
            arguments[each.name] = sorted(kinds(each.annotation))
    return {"takes": arguments, "gives": sorted(kinds(signature.return_annotation))}


print(json.dumps({name: describe(name) for name in sys.argv[1:]}))
