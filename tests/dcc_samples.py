"""Whole Digital Calibration Certificates, in the layouts that laboratories publish. All of it is made up."""

OHM = r"\kilogram\metre\tothe{2}\second\tothe{-3}\ampere\tothe{-2}"
PASCAL = r"\kilogram\metre\tothe{-1}\second\tothe{-2}"


def element(tag, *content, role=""):
    attribute = f' refType="{role}"' if role else ""
    return f"<dcc:{tag}{attribute}>{''.join(content)}</dcc:{tag}>"


def text(tag, words):
    return element(tag, f'<dcc:content lang="en">{words}</dcc:content>')


def name(words):
    return text("name", words)


def si(tag, content):
    return f"<si:{tag}>{content}</si:{tag}>"


def numbers(values, unit, expanded=None, suffix="XMLList"):
    parts = si(f"value{suffix}", values) + si(f"unit{suffix}", unit)
    if expanded:
        stated = {"uncertainty": expanded, "coverageFactor": 2, "coverageProbability": 0.95}
        parts += si(f"expandedUnc{suffix}", "".join(si(tag + suffix, x) for tag, x in stated.items()))
    return si("realListXMLList" if suffix else "real", parts)


def number(value, unit, expanded=None):
    return numbers(value, unit, expanded, suffix="")


def hybrid(*forms):
    return si("hybrid", "".join(forms))


def temperatures(kelvin, celsius):
    return hybrid(numbers(kelvin, r"\kelvin"), numbers(celsius, r"\degreecelsius"))


def fractions(one, percent, expanded=None):
    return hybrid(numbers(one, r"\one", expanded), numbers(percent, r"\percent"))


def quantity(role, *content):
    return element("quantity", *content, role=role and f"basic_{role}")


def metadata(role, *quantities):
    return element("measurementMetaData", element("metaData", element("data", *quantities), role=role))


def result(title, *lists):
    return element("result", name(title), element("data", *lists))


def contact(tag, who):
    place = element("location", element("city", "Exampleton"))
    return element(tag, name(who), element("eMail", "post@example.invalid"), place)


def certificate(*results, version="3.1.1", signature=""):
    core = {
        "countryCodeISO3166_1": "NO",
        "usedLangCodeISO639_1": "en",
        "mandatoryLangCodeISO639_1": "en",
        "uniqueIdentifier": "EX-26-7",
        "beginPerformanceDate": "2026-01-13",
        "endPerformanceDate": "2026-01-14",
        "performanceLocation": "laboratory",
    }
    serial = element("identification", element("issuer", "manufacturer"), element("value", "0042"))
    maker = element("manufacturer", name("Example Instruments"))
    due = element("statement", element("date", "2027-01-14"), role="basic_recalibration")
    administration = element(
        "administrativeData",
        element("dccSoftware", element("software", name("Example"), element("release", "1"))),
        element("coreData", *(element(tag, value) for tag, value in core.items())),
        element("items", element("item", name("Sensor"), maker, element("identifications", serial))),
        element("calibrationLaboratory", contact("contact", "Example Laboratory")),
        element("respPersons", element("respPerson", element("person", name("Head of laboratory")))),
        contact("customer", "Example Works"),
        element("statements", due),
    )
    measured = element("measurementResult", name("Results"), element("results", *results))
    return (
        '<dcc:digitalCalibrationCertificate xmlns:dcc="https://ptb.de/dcc" xmlns:si="https://ptb.de/si" '
        f'schemaVersion="{version}">{administration}{element("measurementResults", measured)}{signature}'
        "</dcc:digitalCalibrationCertificate>"
    )


# Two units for each column, nominal points and limits as metadata, and one uncertainty for all the rows.
THERMOMETER = result(
    "Errors",
    element(
        "list",
        quantity(
            "referenceValue",
            temperatures("273.16 333.17 393.16", "0.01 60.02 120.01"),
            metadata(
                "basic_calibrationValue", quantity("", temperatures("273.15 333.15 393.15", "0 60 120"))
            ),
        ),
        quantity("measuredValue", temperatures("273.21 333.29 393.07", "0.06 60.14 119.92")),
        quantity(
            "measurementError",
            numbers("0.05 0.12 -0.09", r"\kelvin", "0.05"),
            metadata(
                "basic_conformity",
                quantity("acceptanceLimitLower", numbers("-0.2 -0.2 -0.4", r"\kelvin")),
                quantity("acceptanceLimitUpper", numbers("0.2 0.2 0.4", r"\kelvin")),
            ),
        ),
    ),
)

# It has the form of a signature, and proves nothing.
SIGNATURE = (
    '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"><SignedInfo>'
    '<CanonicalizationMethod Algorithm="urn:example"/><SignatureMethod Algorithm="urn:example"/>'
    '<Reference URI=""><DigestMethod Algorithm="urn:example"/><DigestValue>AAAA</DigestValue></Reference>'
    "</SignedInfo><SignatureValue>AAAA</SignatureValue></Signature>"
)


# A rising and a falling series in one table. Of the errors' two units, only the first has the uncertainty.
HYGROMETER = result(
    "Relative humidity",
    element(
        "list",
        quantity("referenceValue", fractions("0.301 0.751 0.900 0.750 0.300", "30.1 75.1 90.0 75.0 30.0")),
        quantity("measuredValue", fractions("0.299 0.764 0.914 0.766 0.299", "29.9 76.4 91.4 76.6 29.9")),
        quantity(
            "measurementError",
            fractions(
                "-0.002 0.013 0.014 0.016 -0.001", "-0.2 1.3 1.4 1.6 -0.1", "0.006 0.012 0.013 0.010 0.007"
            ),
        ),
    ),
)

# Values in base units against a temperature, and coefficients that have no uncertainty.
RESISTANCES = result(
    "Resistances",
    element(
        "list",
        quantity("referenceValue", temperatures("273.151 323.152 373.149", "0.001 50.002 99.999")),
        quantity(
            "measuredValue", name("Resistance"), numbers("100.01 119.41 138.52", OHM, "0.004 0.0052 0.007")
        ),
    ),
)
COEFFICIENTS = result(
    "Coefficients",
    element(
        "list",
        quantity("", name("R0"), number("100.01", OHM)),
        quantity("", name("A"), number("0.003909", r"\kelvin\tothe{-1}")),
    ),
)


def column(title, unit, *cells):
    return element("list", name(title), *(quantity("", number(value, unit, U)) for value, U in cells))


# No refType says what a column is. Each is a list of single numbers, known only by its name.
LOW_PRESSURES = result(
    "Low pressures",
    column("calibration pressure", PASCAL, ("5.0e+01", 0.06), ("2.0e+02", 0.2)),
    column("indicated pressure", PASCAL, ("5.04e+01", 0.19), ("2.008e+02", 0.2)),
    column("relative error of indication", r"\one", (0.008, 0.004), (0.004, 0.0014)),
    column("correction factor", r"\one", (0.9921, 0.004), (0.996, 0.0014)),
)
HIGH_PRESSURES = result(
    "High pressures",
    column("calibration pressure", PASCAL, ("1.0e+03", 0.9), ("5.0e+03", 1.5)),
    column("indicated pressure", PASCAL, ("1.003e+03", 0.4), ("5.01e+03", 1.3)),
    column("relative error of indication", r"\one", (0.003, 0.001), (0.002, 0.0004)),
    column("correction factor", r"\one", (0.997, 0.001), (0.998, 0.0004)),
)

ALL = {
    "thermometer": certificate(THERMOMETER),
    "signed": certificate(THERMOMETER, version="3.2.0", signature=SIGNATURE),
    "hygrometer": certificate(HYGROMETER, version="3.1.2"),
    "resistor": certificate(RESISTANCES, COEFFICIENTS),
    "vacuum gauge": certificate(LOW_PRESSURES, HIGH_PRESSURES),
}
