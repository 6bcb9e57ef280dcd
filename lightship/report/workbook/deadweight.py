"""The sheet of loads, loading conditions and the balance, as formulas on the lightship with margins.

Each condition is a column: the share of each load that is on board, and under it what that comes to.
"""

from collections.abc import Callable, Sequence

from xlsxwriter.utility import xl_col_to_name

from lightship.deadweight import DeadweightPlan, DeadweightStudy, Load, LoadingCondition
from lightship.deadweight.conditions import cases, share
from lightship.design.model import AXES, Axis
from lightship.report.sections.deadweight import GROUP_NAMES, load_basis
from lightship.report.workbook.items import Place, centre_headings
from lightship.report.workbook.sheet import BLANK, Cell, Input, Live, Sheet
from warehouse.fields import Ship

_GROUP, _WEIGHT, _FIRST_CENTRE, _FIRST_CONDITION = 1, 2, 3, 5
_AXES: tuple[Axis, ...] = ("lcg_m", "kg_m")


def deadweight_widths(worked: DeadweightStudy) -> list[float]:
    return [38, 15, 13, 10, 10, *[15] * len(worked.conditions), 70]


class DeadweightSheet:
    def __init__(self, sheet: Sheet, plan: DeadweightPlan, worked: DeadweightStudy, lightship: Place) -> None:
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
            self._contract = sheet.cell(_WEIGHT)
            sheet.line(["Contract deadweight", "", Input(contract_t, 1)])
        deadweight_row = self._conditions(self._loads())
        self._balance(deadweight_row, ship)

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

    def _load(self, load: Load, weight: Cell) -> None:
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
        sheet, lightship = self._sheet, self._lightship
        weights, groups = sheet.span(_WEIGHT, loads), sheet.span(_GROUP, loads)
        sheet.skip()
        names = [one.name for one in self._worked.conditions]
        sheet.header(["Loading conditions", *[""] * (_FIRST_CONDITION - 1), *names], self._columns)
        first = sheet.row
        for group, name in GROUP_NAMES.items():
            formula = f'=SUMPRODUCT(({groups}="{name}")*1,{weights},{{shares}})/100'
            self._across(
                f"{name} (t)", formula, loads, [getattr(c, f"{group}_t") for c in self._worked.conditions]
            )
        total = f"=SUM({{column}}{first + 1}:{{column}}{sheet.row})"
        deadweight = self._across(
            "Deadweight (t)", total, loads, self._each(lambda c: c.deadweight.weight_t), "sum"
        )
        displaced = self._each(lambda c: c.displacement.weight_t)
        row = self._across(
            "Displacement (t)", f"={{column}}{deadweight + 1}+{lightship.weight}", loads, displaced, "sum"
        )
        for column, axis in enumerate(_AXES, _FIRST_CENTRE):
            arms, own = sheet.span(column, loads), lightship.centres[axis]
            known = f"AND(ISNUMBER({own}),SUMPRODUCT({weights},{{shares}},1-ISNUMBER({arms}))=0)"
            moment = f"{lightship.weight}*{own}+SUMPRODUCT({weights},{{shares}},{arms})/100"
            centres = [getattr(one.displacement, axis) for one in self._worked.conditions]
            label = f"{AXES[axis]} of the loaded ship (m)"
            self._across(label, f"=IF({known},({moment})/{{column}}{row + 1},{BLANK})", loads, centres)
        return deadweight

    def _each(self, figure: Callable[[LoadingCondition], float]) -> list[float]:
        return [figure(one) for one in self._worked.conditions]

    def _across(
        self, label: str, formula: str, loads: range, values: Sequence[float | None], style: str = "plain"
    ) -> int:
        """A row with the formula under each condition, whose {column} and {shares} are filled in."""
        sheet = self._sheet
        cells = [
            Live(formula.format(column=xl_col_to_name(column), shares=sheet.span(column, loads)), value)
            for column, value in zip(self._columns, values, strict=True)
        ]
        return sheet.line([label, *[""] * (_FIRST_CONDITION - 1), *cells], style)

    def _balance(self, deadweight_row: int, ship: Ship) -> None:
        sheet, worked, balance = self._sheet, self._worked, self._worked.balance
        deadweights = ":".join(sheet.cell(self._columns[end], deadweight_row) for end in (0, -1))
        sheet.skip()
        sheet.header(["Balance", "", "Value"], [_WEIGHT])
        lightship = self._figure(
            "Lightship with margins (t)", Live(f"={self._lightship.weight}", worked.lightship.weight_t)
        )
        deadweight = self._figure(
            "Governing deadweight (t)", Live(f"=MAX({deadweights})", worked.deadweight_t)
        )
        weighed = self._figure(
            "Displacement by weights (t)", Live(f"={lightship}+{deadweight}", balance.by_weights_t), "sum"
        )
        if balance.by_form_t is None:
            return
        formed = self._figure("Displacement by form (t)", Input(balance.by_form_t))
        surplus = self._figure(
            "Weights less form (t)", Live(f"={weighed}-{formed}", balance.surplus_t), "sum"
        )
        if balance.draught_change_m is not None and (draught_m := float(ship.get("draught_m") or 0)):
            per_metre_t = (
                (balance.surplus_t or 0) / balance.draught_change_m
                if balance.draught_change_m
                else balance.by_form_t / draught_m
            )
            draught = self._figure("Draught (m)", Input(draught_m))
            immersion = self._figure("Immersion (t/cm)", Input(per_metre_t / 100))
            closing = Live(f"={draught}+{surplus}/{immersion}/100", balance.closing_draught_m)
            self._figure("Draught that closes the gap (m)", closing)
        available = self._figure(
            "Deadweight available (t)", Live(f"={formed}-{lightship}", balance.available_deadweight_t)
        )
        if self._contract:
            spare = self._figure(
                "Available less contract (t)",
                Live(f"={available}-{self._contract}", balance.contract_margin_t),
            )
            verdict = Live(
                f'=IF(ROUND({spare},6)>=0,"Met","Missed")', "Met" if balance.contract_met else "Missed"
            )
            self._figure("The contract deadweight is", verdict, "sum")

    def _figure(self, label: str, cell: Cell, style: str = "plain") -> str:
        """Writes a line of the balance, and returns its figure's cell."""
        return self._sheet.cell(_WEIGHT, self._sheet.line([label, "", cell], style))
