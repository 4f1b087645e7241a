"""The words that tables use, in the languages of the larger statistics offices."""

import re

# These match a name or a label after `plain`.
COUNTER_NAME = re.compile(r"|t|n|no|nr|id|idx|index|row|step|obs|unnamed 0|column \d+")
CODE_NAME = re.compile(r"(.* )?(id|code|fips|zip|postcode|station|stn|wban)")
PLACE_NAME = re.compile(r"lat|latitude|lon|lng|longitude|elevation|elev|altitude")
REGION_NAME = re.compile(r"\b(geo\w*|country|region|area|state|province|entity|location|city)\b")
VALUE_NAME = re.compile(r"(obs |data )?value|wert|valeur|valor|valore")
UNIT_NAME = re.compile(r"units?( of measure| measure)?|uom|einheit|unite|unidad")
DIRECTION_NAME = re.compile(
    r"\b(dir|wd|wdir|deg|degrees|bearing|heading|angle)\b|direction|richtung"
)
BARE_DIRECTION_NAME = re.compile(r"\b(wind ?)?(dir|direction|richtung)$")
POSITION_NAME = re.compile(r"\b(lat|latitude|lon|long|lng|longitude)\b")
TOTAL = re.compile(
    r"\b(sub ?)?(totals?|totale|totaal|totalt|sum$|summe|suma|somme|gesamt\w*|insgesamt|zusammen"
    r"|razem|ogołem|celkem|итого|всего)\b|合计|合計|总计|総計|합계"
)
WHOLE = re.compile(r"\b(all(?! others?\b)|overall|world|combined|ensemble|alle|tous|todos)\b")
SUMMARY = re.compile(rf"{TOTAL.pattern}|\b(annual|year|ytd|average|avg|mean|change|m13)\b")
SPEED_NAME = re.compile(r"^(f|ff|ws|wspd|sknt)$|speed|\bspd\b|geschwindigkeit|vitesse|velocidad")
FLAG_NAME = re.compile(r"^(qn|qc|qf)\b|\b(flag|code|status|quality|id)$")
SAMPLE_SIZE_NAME = re.compile(
    r"^(n|base|size|obs|n obs|observations)$|\bsample( ?size)?$|respondents|interviews|befragte"
    r"|stichprobe|echantillon|muestra"
)
PERCENT_NAME = re.compile(r"\b(percent\w*|per cent|pct|perc|share|anteil|prozent|pourcentage)\b")
DIFFERENCE_NAME = re.compile(r"\b(lead|diff|difference|gap|spread|vorsprung|differenz|ecart)\b")
RUNNING_NAME = re.compile(r"\b(cum|cumul\w*|kumul\w*|acumul\w*|running total|ytd|to date)\b")
DEMAND_NAME = re.compile(r"\b(demand[ae]?|load|last|consum\w+|consommation)\b|verbrauch")
MEASURE_NAME = re.compile(
    r"\b(price|preis|prix|precio|temp|temperature?|intensity|humidity|taux|turnout|moe"
    r"|margin of error)\b"
)
