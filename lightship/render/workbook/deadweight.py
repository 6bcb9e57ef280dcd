"""The sheet of loads, loading conditions and the balance, as formulas on the lightship with margins.

Each condition is a column: the share of each load that is on board, and under it what that comes to.
"""

from operator import attrgetter

from xlsxwriter.utility import xl_col_to_name

from lightship.deadweight.calculate import DeadweightResult
from lightship.deadweight.conditions import cases, share
from lightship.deadweight.loads import Load
from lightship.design.deadweight_schema import DeadweightPlan
from lightship.mass import AXES, Axis
from lightship.present.deadweight import BALANCE_LABELS, LOAD_GROUP_LABELS, load_basis
from lightship.present.sentences import with_unit
from lightship.render.workbook.items import MassCells
from lightship.render.workbook.sheet import BLANK, Input, Live, Sheet, SheetCell
from warehouse.fields import Ship
from warehouse.messages import Message, Text

_GROUP, _WEIGHT, _FIRST_CENTRE, _FIRST_CONDITION = 1, 2, 3, 5
_AXES: tuple[Axis, ...] = ("lcg_m", "kg_m")


def deadweight_widths(result: DeadweightResult) -> list[float]:
    return [38, 15, 13, 10, 10, *[15] * len(result.conditions), 70]


class DeadweightSheet:
    def __init__(
        self, sheet: Sheet, plan: DeadweightPlan, result: DeadweightResult, lightship: MassCells
    ) -> None:
        self._sheet, self._result, self._lightship = sheet, result, lightship
        self._cases = cases(plan)
        self._columns = range(_FIRST_CONDITION, _FIRST_CONDITION + len(self._cases))
        self._remainders = {cargo.name for cargo in plan.cargo if cargo.remainder}
        self._contract = ""  # its cell

    def write(self, ship: Ship) -> None:
        sheet, result = self._sheet, self._result
        names = [
            Message("on_board", "{condition}: on board (%)", condition=one.name) for one in result.conditions
        ]
        figures: list[Text] = ["Weight when full (t)", "LCG (m)", "KG (m)", *names]
        sheet.header(["Load", "Group", *figures, "Basis"], range(2, 2 + len(figures)), frozen=True)
        if contract_t := result.balance.contract_t:
            self._contract = self._input(BALANCE_LABELS["contract_t"], contract_t)
        self._balance(self._conditions(self._loads()), ship)

    def _loads(self) -> range:
        """A remainder comes last, so that its formula can sum the rows above it."""
        sheet, loads = self._sheet, self._result.loads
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
        self._sheet.line(
            [load.name, LOAD_GROUP_LABELS[load.group], weight, *centres, *shares, load_basis(load)]
        )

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
        sheet, lightship, conditions = self._sheet, self._lightship, self._result.conditions
        weights, groups = sheet.span(_WEIGHT, loads), sheet.span(_GROUP, loads)
        indent = [""] * (_FIRST_CONDITION - 1)

        def across(label: Text, formula: str, figure: str, style: str = "plain") -> int:
            """The formula under each condition, with its {column} and its {shares} filled in."""
            cells = [
                Live(formula.format(column=xl_col_to_name(i), shares=sheet.span(i, loads)), value)
                for i, value in zip(self._columns, map(attrgetter(figure), conditions), strict=True)
            ]
            return sheet.line([label, *indent, *cells], style)

        sheet.skip()
        sheet.header(["Loading conditions", *indent, *(one.name for one in conditions)], self._columns)
        first = sheet.row
        for group, name in LOAD_GROUP_LABELS.items():
            across(
                with_unit(name, "t"),
                f'=SUMPRODUCT(({groups}="{name}")*1,{weights},{{shares}})/100',
                f"{group}_t",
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
            label = Message("loaded_centre", "{axis} of the loaded ship (m)", axis=AXES[axis])
            across(label, formula, f"displacement.{axis}")
        return deadweight

    def _balance(self, deadweight_row: int, ship: Ship) -> None:
        sheet, result, balance, live = self._sheet, self._result, self._result.balance, self._live
        deadweights = ":".join(sheet.cell(self._columns[end], deadweight_row) for end in (0, -1))
        sheet.skip()
        sheet.header(["Balance", "", "Value"], [_WEIGHT])
        lightship = live("Lightship with margins (t)", self._lightship.weight, result.lightship.weight_t)
        deadweight = live("Governing deadweight (t)", f"MAX({deadweights})", result.deadweight_t)
        by_weights = live(BALANCE_LABELS["by_weights_t"], f"{lightship}+{deadweight}", balance.by_weights_t)
        if balance.by_form_t is None:
            return
        by_form = self._input(BALANCE_LABELS["by_form_t"], balance.by_form_t)
        surplus = live(BALANCE_LABELS["surplus_t"], f"{by_weights}-{by_form}", balance.surplus_t)
        if balance.immersion_t_m:
            draught = self._input("Draught (m)", float(ship["draught_m"] or 0))
            immersion = self._input("Immersion (t/cm)", balance.immersion_t_m / 100)
            closing = f"{draught}+{surplus}/{immersion}/100"
            live(BALANCE_LABELS["closing_draught_m"], closing, balance.closing_draught_m)
            if afloat_m := result.governing.stability.draught_m:
                note = Message(
                    "one_step",
                    "This live draught takes the tonnes per centimetre as constant. The sheet Stability and "
                    "the PDF allow for the shape of the hull, and give {draught_m:.2f} m, which is the "
                    "better figure.",
                    draught_m=afloat_m,
                )
                sheet.words(note, "note")
        available = live(
            BALANCE_LABELS["available_deadweight_t"], f"{by_form}-{lightship}", balance.available_deadweight_t
        )
        if self._contract:
            spare = live(
                "Available minus contract (t)", f"{available}-{self._contract}", balance.contract_margin_t
            )
            verdict = "Met" if balance.contract_met else "Missed"
            live("The contract deadweight is", f'IF(ROUND({spare},6)>=0,"Met","Missed")', verdict)

    def _live(self, label: str, formula: str, value: float | str | None) -> str:
        """Writes a labelled formula, and returns its cell."""
        return self._sheet.cell(_WEIGHT, self._sheet.line([label, "", Live(f"={formula}", value)]))

    def _input(self, label: str, value: float) -> str:
        return self._sheet.cell(_WEIGHT, self._sheet.line([label, "", Input(value)]))
