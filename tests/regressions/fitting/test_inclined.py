"""An inclined ship counts for more than the same figures from a register."""

import numpy as np
import polars as pl
import pytest

from regressions.fitting.gaussian_process import fit_process
from regressions.fitting.power_law import fit_cubic_number, fit_power_laws
from tests.regressions.fleets import hulls, power_law_fleet, training
from warehouse.fields import FIELDS
from warehouse.reading.choices import find_choice

FIRST = pl.col("ship_id") == 1


def with_first(fleet, heavier, basis):
    return training(
        fleet.with_columns(
            lightship_t=pl.col("lightship_t") * pl.when(FIRST).then(heavier).otherwise(1),
            lightship_basis=pl.when(FIRST).then(pl.lit(basis)),
        )
    )


def predictions_of_first(ships):
    fits = {"process": fit_process(ships, "all"), "linear": fit_process(ships, "all", smooth=False)}
    fits |= fit_power_laws(ships)
    return np.array([fit.model.predict(ships.inputs)[0] for fit in fits.values()])


def test_she_pulls_every_model_further():
    fleet, heavier = power_law_fleet(40), 1.08
    without, stated, inclined = (
        predictions_of_first(with_first(fleet, *case))
        for case in [(1.0, "stated"), (heavier, "stated"), (heavier, "inclined")]
    )
    assert (inclined > stated).all()
    assert (stated > without).all()


def test_she_counts_as_two_ships():
    box = pl.col("lpp_m") * pl.col("beam_m") * pl.col("depth_m")
    ships = with_first(hulls(3).with_columns(lightship_t=0.1 * box), 1.21, "inclined")
    # The geometric mean of 0.121, 0.121, 0.1 and 0.1.
    assert np.exp(fit_cubic_number(ships).model.coefficients[0]) == pytest.approx(0.11)


@pytest.mark.parametrize(
    "text",
    [
        "Inclined",
        "Inclining test",
        "lightweight survey",
        "Experiencia de estabilidad",
        "prueba de inclinacion",
    ],
)
def test_the_basis_is_read_by_its_usual_words(text):
    assert find_choice(text, FIELDS["lightship_basis"]) == "inclined"
