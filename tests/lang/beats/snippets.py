"""Runs a few statements as the body of `start`, which is on line 1 unless something comes before it."""

from tests.programs import error_of, run


def program(body, before=""):
    return f"{before}func start[None] returns [None] {{ {body} }}"


def logged(body, before="", **options):
    return run(program(body, before), "beats", **options).printed


def notes(body, before="", **options):
    return run(program(body, before), "beats", **options).notes


def error(body, before="", **options):
    return error_of(program(body, before), "beats", **options)
