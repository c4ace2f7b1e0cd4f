#include "relational/postgres/translator.h"

namespace espalier::sql::postgres {

std::string_view prelude()
{
    return R"sql(CREATE TYPE espalier$value AS (label bigint, constant text COLLATE "C");
CREATE FUNCTION espalier$null(label bigint) RETURNS espalier$value IMMUTABLE
    RETURN CASE WHEN label IS NOT NULL THEN ROW(label, '')::espalier$value END;
CREATE FUNCTION espalier$constant(constant text) RETURNS espalier$value IMMUTABLE
    RETURN CASE WHEN constant IS NOT NULL THEN ROW(9223372036854775807, constant)::espalier$value END;
CREATE FUNCTION espalier$label(v espalier$value) RETURNS bigint IMMUTABLE RETURN (v).label;
CREATE FUNCTION espalier$text(v espalier$value) RETURNS text IMMUTABLE RETURN (v).constant;
CREATE FUNCTION espalier$member(v espalier$value) RETURNS text IMMUTABLE
    RETURN CASE WHEN (v).label = 9223372036854775807 THEN (v).constant ELSE (v).label::text END;
CREATE FUNCTION espalier$typeof(v espalier$value) RETURNS text IMMUTABLE
    RETURN CASE WHEN (v).label = 9223372036854775807 THEN 'text' WHEN (v).label IS NULL THEN 'null' ELSE 'integer' END;

CREATE FUNCTION espalier$least(a espalier$value, b espalier$value) RETURNS espalier$value IMMUTABLE STRICT
    RETURN least(a, b);
CREATE FUNCTION espalier$greatest(a espalier$value, b espalier$value) RETURNS espalier$value IMMUTABLE STRICT
    RETURN greatest(a, b);
CREATE AGGREGATE espalier$min(espalier$value) (SFUNC = espalier$least, STYPE = espalier$value);
CREATE AGGREGATE espalier$max(espalier$value) (SFUNC = espalier$greatest, STYPE = espalier$value);
CREATE FUNCTION espalier$head(items anyarray) RETURNS anyelement IMMUTABLE LANGUAGE sql AS 'SELECT items[1]';
CREATE FUNCTION espalier$pack(VARIADIC items espalier$value[]) RETURNS espalier$value[] IMMUTABLE RETURN items;

CREATE FUNCTION espalier$each(items text) RETURNS TABLE (key bigint, value espalier$value) IMMUTABLE ROWS 3
BEGIN ATOMIC
    SELECT rank - 1, CASE json_typeof(item) WHEN 'number' THEN espalier$null(item::text::bigint)
                                            ELSE espalier$constant(item #>> '{}') END
    FROM json_array_elements(items::json) WITH ORDINALITY AS members (item, rank);
END;

-- Espalier computes the language's functions itself. It answers each notice in this table, and repeats the statement.
CREATE UNLOGGED TABLE espalier$calls (call text COLLATE "C", result espalier$value);
CREATE INDEX ON espalier$calls USING hash (call);
CREATE FUNCTION espalier$argument(v espalier$value) RETURNS text IMMUTABLE
    RETURN CASE WHEN (v).label = 9223372036854775807 THEN ' t' || octet_length((v).constant)::text || ':' || (v).constant
                WHEN (v).label IS NULL THEN ' n0:' ELSE ' i' || (v).label::text || ':' END;
CREATE FUNCTION espalier$ask(wanted text) RETURNS espalier$value STABLE LANGUAGE plpgsql SET enable_seqscan = off AS $$
DECLARE known espalier$calls;
BEGIN
    SELECT * INTO known FROM espalier$calls WHERE call = wanted COLLATE "C";
    IF NOT FOUND THEN
        RAISE NOTICE USING MESSAGE = wanted, ERRCODE = 'ES001';
    END IF;
    RETURN known.result;
END $$;
)sql";
}

std::string counterDefinition(const std::string& name, std::int64_t first, std::int64_t step)
{
    return "CREATE SEQUENCE " + name + "$counter START " + std::to_string(first) + " INCREMENT " + std::to_string(step);
}

CreateTable callsTable()
{
    return {"espalier$calls", {{"call", ColumnType::Text}, {"result"}}};
}

} // namespace espalier::sql::postgres
