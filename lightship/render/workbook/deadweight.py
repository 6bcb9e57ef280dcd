"""The sheet of loads, loading conditions and the balance, as formulas on the lightship with margins.

Each condition is a column: the share of each load that is on board, and under it what that comes to.
"""

from operator import attrgetter

from xlsxwriter.utility import xl_col_to_name

from lightship.deadweight.balance import Balance
from lightship.deadweight.calculate import DeadweightResult
from lightship.deadweight.conditions import cases, share
from lightship.deadweight.loads import Load
from lightship.design.deadweight_schema import DeadweightPlan
from lightship.mass import AXES, Axis
from lightship.present.deadweight import GROUP_NAMES, load_basis
from lightship.render.workbook.items import MassCells, centre_headings
from lightship.render.workbook.sheet import BLANK, Input, Live, Sheet, SheetCell
from warehouse.fields import Ship

_GROUP, _WEIGHT, _FIRST_CENTRE, _FIRST_CONDITION = 1, 2, 3, 5
_AXES: tuple[Axis, ...] = ("lcg_m", "kg_m")


def deadweight_widths(worked: DeadweightResult) -> list[float]:
    return [38, 15, 13, 10, 10, *[15] * len(worked.conditions), 70]


class DeadweightSheet:
    def __init__(
        self, sheet: Sheet, plan: DeadweightPlan, worked: DeadweightResult, lightship: MassCells
    ) -> None:
        self._sheet, self._worked, self._lightship = sheet, worked, lightship
        self._cases = cases(plan)
        self._columns = range(_FIRST_CONDITION, _FIRST_CONDITION + len(self._cases))
        self._remainders = {cargo.name for cargo in plan.cargo if cargo.remainder}
        self._contract = ""  # its cell

    def write(self, ship: Ship) -> None:
        sheet, worked = self._sheet, self._worked
        names = [f"{one.name}: on board (%)" for one in worked.conditions]
        figures = ["Weight when full (t)", *centre_headings(_AXES), *names]
        sheet.header(["Load", "Group", *figures, "Basis"], range(2, 2 + len(figures)), frozen=True)
        if contract_t := worked.balance.contract_t:
            self._contract = self._input("Contract deadweight (t)", contract_t)
        self._balance(self._conditions(self._loads()), ship)

    def _loads(self) -> range:
        """A remainder comes last, so that its formula can sum the rows above it."""
        sheet, loads = self._sheet, self._worked.loads
        first = sheet.line(["Loads", *[""] * self._columns.stop], "heading")
        for load in loads:
            if load.name not in self._remainders:
                self._load(load, Input(load.weight_t))
        others = range(first, sheet.row)
        for load in loads:
            if load.name in self._remainders:
                self._load(load, Live(self._remainder(others), load.weight_t))
        return range(first, sheet.row)

    def _load(self, load: Load, weight: SheetCell) -> None:
        shares = [Input(100 * share(load, case), 0) for case in self._cases]
        centres = [Input(getattr(load, axis)) for axis in _AXES]
        self._sheet.line([load.name, GROUP_NAMES[load.group], weight, *centres, *shares, load_basis(load)])

    def _remainder(self, others: range) -> str:
        """The most cargo with which no condition exceeds the contract deadweight."""
        sheet, contract, limits = self._sheet, self._contract, []
        for column in self._columns:
            rest = f"SUMPRODUCT({sheet.span(_WEIGHT, others)},{sheet.span(column, others)})"
            limits.append(
                f"IF({sheet.cell(column)}>0,(100*{contract}-{rest})/{sheet.cell(column)},{contract})"
            )
        return f"=MAX(0,MIN({contract},{','.join(limits)}))"

    def _conditions(self, loads: range) -> int:
        """Returns the row of the deadweights."""
        sheet, lightship, conditions = self._sheet, self._lightship, self._worked.conditions
        weights, groups = sheet.span(_WEIGHT, loads), sheet.span(_GROUP, loads)
        indent = [""] * (_FIRST_CONDITION - 1)

        def across(label: str, formula: str, figure: str, style: str = "plain") -> int:
            """The formula under each condition, with its {column} and its {shares} filled in."""
            cells = [
                Live(formula.format(column=xl_col_to_name(i), shares=sheet.span(i, loads)), value)
                for i, value in zip(self._columns, map(attrgetter(figure), conditions), strict=True)
            ]
            return sheet.line([label, *indent, *cells], style)

        sheet.skip()
        sheet.header(["Loading conditions", *indent, *(one.name for one in conditions)], self._columns)
        first = sheet.row
        for group, name in GROUP_NAMES.items():
            across(
                f"{name} (t)", f'=SUMPRODUCT(({groups}="{name}")*1,{weights},{{shares}})/100', f"{group}_t"
            )
        formula = f"=SUM({{column}}{first + 1}:{{column}}{sheet.row})"
        deadweight = across("Deadweight (t)", formula, "deadweight.weight_t", "sum")
        formula = f"={{column}}{deadweight + 1}+{lightship.weight}"
        displacement = across("Displacement (t)", formula, "displacement.weight_t", "sum")
        for column, axis in enumerate(_AXES, _FIRST_CENTRE):
            arms, own = sheet.span(column, loads), lightship.centres[axis]
            known = f"AND(ISNUMBER({own}),SUMPRODUCT({weights},{{shares}},1-ISNUMBER({arms}))=0)"
            moment = f"{lightship.weight}*{own}+SUMPRODUCT({weights},{{shares}},{arms})/100"
            formula = f"=IF({known},({moment})/{{column}}{displacement + 1},{BLANK})"
            across(f"{AXES[axis]} of the loaded ship (m)", formula, f"displacement.{axis}")
        return deadweight

    def _balance(self, deadweight_row: int, ship: Ship) -> None:
        sheet, worked, balance, live = self._sheet, self._worked, self._worked.balance, self._live
        deadweights = ":".join(sheet.cell(self._columns[end], deadweight_row) for end in (0, -1))
        sheet.skip()
        sheet.header(["Balance", "", "Value"], [_WEIGHT])
        lightship = live("Lightship with margins (t)", self._lightship.weight, worked.lightship.weight_t)
        deadweight = live("Governing deadweight (t)", f"MAX({deadweights})", worked.deadweight_t)
        weighed = live("Displacement by weights (t)", f"{lightship}+{deadweight}", balance.by_weights_t)
        if balance.by_form_t is None:
            return
        formed = self._input("Displacement by form (t)", balance.by_form_t)
        surplus = live("Weights less form (t)", f"{weighed}-{formed}", balance.surplus_t)
        if balance.closing_draught_m is not None:
            draught_m = float(ship["draught_m"] or 0)
            draught = self._input("Draught (m)", draught_m)
            immersion = self._input("Immersion (t/cm)", _tonnes_per_metre(balance, draught_m) / 100)
            closing = f"{draught}+{surplus}/{immersion}/100"
            live("Draught that closes the gap (m)", closing, balance.closing_draught_m)
        available = live("Deadweight available (t)", f"{formed}-{lightship}", balance.available_deadweight_t)
        if self._contract:
            spare = live(
                "Available less contract (t)", f"{available}-{self._contract}", balance.contract_margin_t
            )
            verdict = "Met" if balance.contract_met else "Missed"
            live("The contract deadweight is", f'IF(ROUND({spare},6)>=0,"Met","Missed")', verdict)

    def _live(self, label: str, formula: str, value: float | str | None) -> str:
        """Writes a labelled formula, and returns its cell."""
        return self._sheet.cell(_WEIGHT, self._sheet.line([label, "", Live(f"={formula}", value)]))

    def _input(self, label: str, value: float) -> str:
        return self._sheet.cell(_WEIGHT, self._sheet.line([label, "", Input(value)]))


def _tonnes_per_metre(balance: Balance, draught_m: float) -> float:
    """The immersion that the balance was worked with."""
    if balance.surplus_t and balance.draught_change_m:
        return balance.surplus_t / balance.draught_change_m
    return (balance.by_form_t or 0) / draught_m
