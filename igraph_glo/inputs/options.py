"""What a caller asks for beside the graph and its weights, as one checked value."""

from dataclasses import dataclass
from functools import cached_property

from .checks import check_flag, check_integer, check_number, salt_from
from .two_mode import Types

DEFAULT_EFFORT = 8


@dataclass(frozen=True)
class Options:
    """`community_glo` says what each means. Those that need the graph are checked with it."""

    resolution: float = 1.0
    objective: str = "modularity"
    types: Types = None
    refine: bool = False
    effort: int | None = None
    seed: int | None = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "resolution", check_number("resolution", self.resolution, 0))
        if self.seed is not None:
            check_integer("seed", self.seed, 0)
        if not check_flag("refine", self.refine) and self.effort is not None:
            raise ValueError("effort is the refinement's, and refine is not set")
        if self.effort is not None:
            check_integer("effort", self.effort, 0)

    @cached_property
    def salt(self) -> int:
        return salt_from(self.seed)

    @property
    def searches(self) -> int:
        return DEFAULT_EFFORT if self.effort is None else int(self.effort)
