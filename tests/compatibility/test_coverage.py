"""Whatever is public has a saved document, a program or a command line here, so that a break shows."""

import ast
import inspect
import json
from importlib.resources import files
from pathlib import Path

import click

import instance_library
import packing
from app.cli import orthopack
from packing.inventory import file as stock_file
from tests.compatibility.test_commands import SCRIPTS, command_lines

HERE = Path(__file__).parent
SCHEMA = json.loads(files("packing.formats.document").joinpath("schema.json").read_bytes())
NODES = [node for path in HERE.glob("program_*.py") for node in ast.walk(ast.parse(path.read_bytes()))]


def saved(folder):
    return [json.loads(path.read_bytes()) for path in HERE.glob(f"{folder}/*.json")]


def keys_declared(schema, owner="document"):
    for key, inner in schema.get("properties", {}).items():
        yield owner, key
        yield from keys_declared(inner, key)
    for inner in (*schema.get("anyOf", ()), *filter(None, [schema.get("items")])):
        yield from keys_declared(inner, owner)
    for name, inner in schema.get("$defs", {}).items():
        yield from keys_declared(inner, name)


def keys_used(data, schema, owner="document"):
    if "$ref" in schema:
        owner = schema["$ref"].rpartition("/")[2]
        schema = SCHEMA["$defs"][owner]
    for choice in schema.get("anyOf", ()):
        yield from keys_used(data, choice, owner)
    if isinstance(data, list):
        for item in data:
            yield from keys_used(item, schema.get("items", {}), owner)
    elif isinstance(data, dict):
        for key in data.keys() & schema.get("properties", {}).keys():
            yield owner, key
            yield from keys_used(data[key], schema["properties"][key], key)


def test_every_key_of_every_record_is_in_a_saved_document():
    used = {pair for data in saved("documents") for pair in keys_used(data, SCHEMA)}
    assert set(keys_declared(SCHEMA)) - used == {("document", "$schema")}  # which is never written


def test_every_key_of_the_stock_is_in_a_saved_stock():
    stocks = saved("stock")
    for keys, records in (
        (stock_file._KEYS, stocks),
        (stock_file._ITEM_KEYS, [item for stock in stocks for item in stock["items"]]),
        (stock_file._JOB_KEYS, [job for stock in stocks for job in stock["jobs"]]),
    ):
        assert keys.keys() - set().union(*records) == set()


def public_callables():
    for package in (packing, instance_library):
        yield from ((name, getattr(package, name)) for name in package.__all__)
    for owner in (packing.Container, packing.Decoder):
        yield from (pair for pair in inspect.getmembers(owner, inspect.isfunction) if pair[0][0] != "_")


def test_every_public_name_and_argument_is_in_a_program():
    missing = []
    for name, function in public_callables():
        if name in ("InputError", "Family"):  # programs get these, and make none
            continue
        calls = [
            node
            for node in NODES
            if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] == name
        ]
        # By keyword, so that neither a new name nor a new order passes unseen.
        named = {keyword.arg for call in calls for keyword in call.keywords}
        wanted = inspect.signature(function).parameters.keys() - {"self"}
        missing += [f"{name}({each}=)" for each in sorted(wanted - named)] if calls else [name]
    assert missing == []


def commands(command, path=()):
    yield path, command
    for name, inner in getattr(command, "commands", {}).items():
        yield from commands(inner, (*path, name))


def test_every_command_and_option_is_in_a_command_line():
    lines = [words for script in SCRIPTS for _, words in command_lines(script)]
    missing = []
    for path, command in commands(orthopack):
        own = [words for words in lines if tuple(words[: len(path)]) == path]
        options = [each for each in command.params if isinstance(each, click.Option) and not each.hidden]
        flags = {flag for option in options for flag in (*option.opts, *option.secondary_opts)}
        unused = sorted(flags.difference(*own)) if own else [""]
        missing += [" ".join((*path, flag)) for flag in unused if not command.hidden]
    assert missing == []
