-- The office's own formulas. A definition is JSON, in the same words as a calibration keeps it.
CREATE TABLE stored_formulas (
    formula_id VARCHAR NOT NULL,
    created_at TIMESTAMP NOT NULL,
    definition VARCHAR NOT NULL
);

CREATE VIEW own_formulas AS
SELECT formula_id, created_at,
    definition ->> 'title' AS title,
    definition ->> 'expression' AS expression,
    definition ->> 'gives' AS gives,
    definition ->> 'coefficients' AS coefficients,
    definition ->> 'ship_types' AS ship_types,
    definition ->> 'valid' AS valid,
    definition ->> 'source' AS source,
    (definition ->> 'fitted')::BOOLEAN AS fitted
FROM stored_formulas;

-- A calibration keeps the definitions that it was made with, as a JSON list. Earlier ones had none.
ALTER TABLE stored_calibrations ADD COLUMN own_formulas VARCHAR DEFAULT '[]';

CREATE OR REPLACE VIEW calibrations AS
SELECT * EXCLUDE (own_formulas),
    calibration_id = (SELECT value::BIGINT FROM lightship_meta WHERE key = 'active_calibration') AS active
FROM stored_calibrations;
