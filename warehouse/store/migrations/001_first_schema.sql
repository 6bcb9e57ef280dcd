-- Tables named stored_* are private. The views at the end are public.
-- There are no foreign keys: in DuckDB they block changes to the parent row.

CREATE TABLE lightship_meta (key VARCHAR PRIMARY KEY, value VARCHAR NOT NULL);

CREATE TABLE stored_changes (
    change_id BIGINT PRIMARY KEY,
    created_at TIMESTAMP NOT NULL,
    kind VARCHAR NOT NULL,
    subject VARCHAR NOT NULL,
    added BIGINT NOT NULL,
    updated BIGINT NOT NULL,
    deleted BIGINT NOT NULL,
    undoes BIGINT
);

-- The bundled fleet as last released, by which the next release finds its ships even if the user renamed them.
CREATE TABLE stored_bundled_ships (
    ship_id BIGINT NOT NULL,
    name VARCHAR,
    imo BIGINT,
    ship_type VARCHAR,
    status VARCHAR,
    year_built BIGINT,
    builder VARCHAR,
    loa_m DOUBLE,
    lpp_m DOUBLE,
    beam_m DOUBLE,
    depth_m DOUBLE,
    upper_depth_m DOUBLE,
    draught_m DOUBLE,
    deadweight_t DOUBLE,
    displacement_t DOUBLE,
    lightship_t DOUBLE,
    lightship_basis VARCHAR,
    lightship_kg_m DOUBLE,
    lightship_lcg_m DOUBLE,
    steel_t DOUBLE,
    outfit_t DOUBLE,
    machinery_t DOUBLE,
    block_coefficient DOUBLE,
    speed_kn DOUBLE,
    power_kw DOUBLE,
    engine_rpm DOUBLE,
    gross_tonnage DOUBLE,
    cargo_volume_m3 DOUBLE,
    teu BIGINT,
    crew BIGINT,
    bollard_pull_t DOUBLE,
    high_tensile_pct DOUBLE,
    features VARCHAR,
    confidence VARCHAR,
    source VARCHAR,
    note VARCHAR,
    items STRUCT(
        name VARCHAR, "group" VARCHAR, quantity DOUBLE, weight_t DOUBLE, lcg_m DOUBLE, kg_m DOUBLE, tcg_m DOUBLE
    )[]
);

-- Only ever appended to: one row for each ship that a change touched, as the change left it.
CREATE TABLE stored_ship_versions AS
SELECT *, NULL::VARCHAR AS excluded_reason, false AS deleted, 0::BIGINT AS change_id, 0::UBIGINT AS fingerprint
FROM stored_bundled_ships;

CREATE TABLE stored_calibrations (
    calibration_id BIGINT PRIMARY KEY,
    created_at TIMESTAMP NOT NULL,
    label VARCHAR NOT NULL,
    version VARCHAR NOT NULL,
    settings VARCHAR NOT NULL,
    fleet_digest VARCHAR NOT NULL,
    ships BIGINT NOT NULL
);

CREATE TABLE stored_calibration_documents (
    calibration_id BIGINT NOT NULL,
    name VARCHAR NOT NULL,
    document VARCHAR NOT NULL
);

CREATE TABLE stored_calibration_ships AS
SELECT 0::BIGINT AS calibration_id, * EXCLUDE (items) FROM stored_bundled_ships;

CREATE TABLE stored_predictions (
    calibration_id BIGINT NOT NULL,
    ship_id BIGINT NOT NULL,
    target VARCHAR NOT NULL,
    model VARCHAR NOT NULL,
    actual DOUBLE,
    predicted DOUBLE,
    low DOUBLE,
    high DOUBLE
);

CREATE TABLE stored_designs (
    name VARCHAR NOT NULL,
    revision BIGINT NOT NULL,
    created_at TIMESTAMP NOT NULL,
    note VARCHAR NOT NULL,
    toml VARCHAR NOT NULL
);

CREATE TABLE stored_mappings (name VARCHAR NOT NULL, created_at TIMESTAMP NOT NULL, options VARCHAR NOT NULL);

CREATE VIEW stored_latest_ships AS
SELECT * FROM stored_ship_versions
SEMI JOIN (SELECT ship_id, max(change_id) AS change_id FROM stored_ship_versions GROUP BY ship_id)
USING (ship_id, change_id);

CREATE VIEW ships AS
SELECT * EXCLUDE (items, deleted, change_id, fingerprint) FROM stored_latest_ships WHERE NOT deleted;

CREATE VIEW ship_items AS
SELECT ship_id, position, item.name AS name, item."group" AS item_group, item.quantity AS quantity,
    item.weight_t AS weight_t, item.lcg_m AS lcg_m, item.kg_m AS kg_m, item.tcg_m AS tcg_m
FROM (
    SELECT ship_id, unnest(items) AS item, unnest(range(1, len(items) + 1)) AS position
    FROM stored_latest_ships WHERE NOT deleted AND items IS NOT NULL
);

CREATE VIEW ship_history AS
SELECT change_id, * EXCLUDE (items, change_id, fingerprint) FROM stored_ship_versions;

CREATE VIEW changes AS SELECT * FROM stored_changes;

CREATE VIEW calibrations AS
SELECT *, calibration_id = (SELECT value::BIGINT FROM lightship_meta WHERE key = 'active_calibration') AS active
FROM stored_calibrations;

CREATE VIEW calibration_ships AS SELECT * FROM stored_calibration_ships;

CREATE VIEW predictions AS SELECT * FROM stored_predictions;

CREATE VIEW designs AS SELECT * FROM stored_designs;
