"""Writing a table of candidates and constants as the C++ that the core compiles."""

from validation import pages
from validation.tuning.pool import Candidate
from validation.tuning.search import RELEASED_CONSTANTS, Table

FOLDER = pages.ROOT / "cpp" / "src" / "auto"

_CONSTANTS = """\
// Written by `make tune` (validation/tuning). weights.cpp says what each constant does.
#pragma once

namespace spherecast::detail {{

{}
}}  // namespace spherecast::detail
"""

_CANDIDATES = """\
// Written by `make tune` (validation/tuning).
#include "auto/candidates.hpp"

namespace spherecast::detail {{

std::vector<Candidate> candidates() {{
  // clang-format off
  return {{
      // noise, level, slope, damping, drift, AR, season, its change, smoothness, Huber, AR lags,
      // faint; and then the log prior
{}  }};
  // clang-format on
}}

}}  // namespace spherecast::detail
"""


def write(table: Table) -> None:
    constants = "".join(
        f"inline constexpr double k{name.title().replace('_', '')} = {value};\n"
        for name, value in zip(RELEASED_CONSTANTS, table.constants, strict=True)
    )
    (FOLDER / "tuned.hpp").write_text(_CONSTANTS.format(constants), "utf-8")
    rows = "".join(map(_row, table.candidates))
    (FOLDER / "candidates.cpp").write_text(_CANDIDATES.format(rows), "utf-8")


def _row(candidate: Candidate) -> str:
    fields = {name: f"{value:g}" for name, value in candidate.member._asdict().items()}
    fields["lag"] = f"{{{candidate.member.lag or ''}}}"
    return (
        f'      {{"{candidate.trend}", "{candidate.season}",\n'
        f"       {{{', '.join(fields.values())}}}, {candidate.log_prior:g}}},\n"
    )
