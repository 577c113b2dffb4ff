"""The group of all commands."""

import click

from .. import __version__
from .add import add
from .batch import batch
from .bench import bench
from .check import check
from .convert import convert
from .fit import fit
from .group import Orthopack
from .library import library
from .menu import menu
from .report import report
from .solve import solve
from .spaces import spaces
from .stock import stock
from .template import template
from .window import window


@click.group(
    cls=Orthopack,
    default=window,
    invoke_without_command=True,
    subcommand_metavar="[FILE | COMMAND ...]",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
    epilog="Exit status: 0 done, 1 a plan is invalid, 2 bad input or usage, 3 pieces were left out.",
)
@click.version_option(__version__)
@click.pass_context
def orthopack(context: click.Context) -> None:
    """Pack boxes, and cut sheets and bars.

    With no command, open the window, on FILE if one is given. To try the command line:

    \b
      orthopack solve example/paper -o plan.json
    """
    if context.invoked_subcommand is None:
        context.invoke(window)


for command in (
    solve,
    add,
    fit,
    check,
    spaces,
    convert,
    report,
    stock,
    template,
    library,
    batch,
    bench,
    menu,
):
    orthopack.add_command(command)
