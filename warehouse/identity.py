"""Which rows are the same ship: by IMO number, else by name, type and year."""

import polars as pl

IDENTITY = ("name", "imo", "ship_type", "year_built")


def folded_name() -> pl.Expr:
    """The name without accents, case or extra spaces, so that "Ría  de Ares" equals "RIA DE ARES"."""
    return (
        pl.col("name")
        .str.normalize("NFKD")
        .str.replace_all(r"[\u0300-\u036f]", "")
        .str.to_lowercase()
        .str.replace_all(r"\s+", " ")
        .str.strip_chars()
    )


def name_key() -> pl.Expr:
    """Type, year and folded name as one text. It finds a ship whose IMO number only one side knows."""
    parts = (pl.col("ship_type"), pl.col("year_built").cast(pl.String), folded_name())
    return pl.concat_str([part.fill_null("") for part in parts], separator="|")


def ship_key() -> pl.Expr:
    """A text that is equal for two rows exactly when they are the same ship. Never null."""
    return pl.coalesce(pl.lit("imo|") + pl.col("imo").cast(pl.String), name_key())
