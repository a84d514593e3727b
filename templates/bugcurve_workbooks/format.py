"""What every template workbook promises, by defined name, to the code that opens it later."""

# The format in which each template is built today.
FORMAT_VERSIONS = {"tracker": 4, "plan": 4, "profile": 4, "field": 4}

# Constants on the About sheet.
FORMAT_VERSION_NAME = "out_format_version"
TEMPLATE_NAME = "out_template"
PRODUCT_VERSION_NAME = "out_product_version"

# 1 while the worksheet functions answer, and 0 while they do not.
LIVE_NAME = "out_live"
# Two ranges of one shape, on Workings and on Saved. To refresh Saved, copy the first one's values
# into the second as constants, but only while LIVE_NAME is 1.
LIVE_BLOCK_NAME = "out_live_block"
SAVED_BLOCK_NAME = "out_saved_block"
# How many input cells differ from their copies on Saved.
CHANGES_NAME = "out_changes"
# A cell of the Audit sheet, which counts the numbers there.
AUDIT_NUMBERS_NAME = "out_audit_numbers"


# The names of a tracker's Defects sheet: what is read, and where data beyond that are looked for. Deleting
# cells there shrinks or destroys them, so each host can set them back.
DEFECTS_SHEET = "Defects"
DEFECT_ROWS, DEFECT_COLUMNS = 25_000, 200
DEFECTS_NAMES = {
    "in_defects": "$A$1:$GR$25001",
    "out_defects_sheet": "$A$1:$ZZ$1048576",
}
