"""The types that all tables of a design file share."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag

from warehouse.messages import Message


class FileTable(BaseModel):
    model_config = ConfigDict(extra="forbid", arbitrary_types_allowed=True, frozen=True, defer_build=True)


class InvalidTableError(ValueError):
    """What a validator raises. Pydantic collects only ValueErrors, so this one carries the message."""

    def __init__(self, message: Message) -> None:
        super().__init__(message)
        self.message = message


def between(low: float, high: float) -> Any:
    return Field(strict=True, allow_inf_nan=False, ge=low, le=high)


def above(low: float, high: float) -> Any:
    """As `between`, but `low` itself is refused."""
    return Field(strict=True, allow_inf_nan=False, gt=low, le=high)


Name = Annotated[str, Field(pattern=r"\S")]
Switch = Annotated[bool, Field(strict=True)]
Dimension = Literal["lpp_m", "loa_m", "beam_m", "depth_m", "upper_depth_m", "draught_m"]

# A centre is a number or a rule. Choosing first gives one error for a wrong centre, and not one for each.
AS_NUMBER, AS_RULE = Tag("<number>"), Tag("<rule>")
NUMBER_OR_RULE = Discriminator(
    lambda value: (AS_RULE if isinstance(value, dict | FileTable) else AS_NUMBER).tag
)
