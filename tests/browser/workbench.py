"""Uses the workbench in Chromium, in both forms.

Run `python3 tests/browser/workbench.py PATH_TO_USCS PATH_TO_HTML [TEST...]`.
"""

import csv
import io
import os
import pathlib
import subprocess
import sys
import tempfile
import zipfile

from chromium import chromium, workbench
from workbench_page import CONTROL, RELEASE, Page, by_id

ROOT = pathlib.Path(__file__).resolve().parents[2]
SAMPLES = (ROOT / "examples/samples.csv").read_bytes()

LOW = by_id("nodes/inorganic/0/when")
HIGH = by_id("nodes/inorganic/1/when")
HIGH_LL = by_id("define/high_ll/value")
VARIANT = 'format = 1\nid = "county"\ntitle = "County rules"\nextends = "d2487-17"\n'


def run(uscs, *arguments, status):
    done = subprocess.run([uscs, *map(str, arguments)], capture_output=True, encoding="utf-8", check=False)
    assert done.returncode == status, done
    return done.stdout + done.stderr


def plain(text):
    """Without what differs between a terminal and the page: backticks, spacing and capitals."""
    return " ".join(text.replace("`", "").lower().split())


def first_sheet(workbook):
    """The XML of its cells, and of the texts that they refer to."""
    with zipfile.ZipFile(workbook) as archive:
        return archive.read("xl/worksheets/sheet1.xml") + archive.read("xl/sharedStrings.xml")


def assert_same_verdict(page, uscs, status):
    """Saves the rules, and checks that the command line says of the file what the page says."""
    saved = page.download("county.toml", "#save")
    checked = plain(run(uscs, "check", saved, status=status))
    assert plain(page.sees("#verdict-summary")) in checked, checked
    compared = plain(run(uscs, "diff", "d2487-17", saved, status=1))
    assert plain(page.sees("#comparison-summary")) in compared, compared
    return saved


def a_variant_is_broken_fixed_compared_and_saved(page, uscs):
    page.start()
    page.sees('#comparison[data-state="same"]')

    page.replace(LOW, "ll < 45")
    page.sees("#faults", "fit no branch", "inorganic", "45 ≤ ll < 50")
    page.verdict("faults")
    page.sees(by_id("nodes/inorganic:faults"), "fit no branch")
    assert_same_verdict(page, uscs, status=1)

    page.click("#faults .finding button")
    page.until("document.activeElement.closest('.card')?.id", "nodes/inorganic")
    page.click("#show-sample")
    assert 45 <= float(page.value("#sample-ll")) < 50

    page.replace(HIGH, "ll >= 45")
    page.verdict("proved")
    page.sees("#trial-path", "ll >= 45")
    page.click("#tab-findings")
    page.sees("#comparison", "45 ≤ ll < 50", "becomes CH", "becomes MH")
    assert page.text("#faults") is None

    page.drop("samples.csv", SAMPLES)
    page.sees("#data-changed", "1 of 10 samples would change")
    page.sees("#result-table .differs", "S-08", "Lean clay with sand", "Fat clay with sand")

    page.click("#tab-findings")
    saved = assert_same_verdict(page, uscs, status=0)
    page.sees('#save-state[data-state="saved"]')
    assert saved.read_text(encoding="utf-8").count("\n[nodes.") == 1, "the variant holds only what changed"

    workbook = page.download("samples-results.xlsx", "#export summary", "#export-workbook")
    from_program = page.downloads / "from-program.xlsx"
    run(uscs, "classify", ROOT / "examples/samples.csv", "--rules", saved, "-o", from_program, status=0)
    assert first_sheet(workbook) == first_sheet(from_program)
    assert b"Fat clay with sand" in first_sheet(workbook)
    results = page.download("samples-results.csv", "#export summary", "#export-results")
    expected = run(uscs, "classify", ROOT / "examples/samples.csv", "--rules", saved, "--format", "csv", status=0)
    rows = list(csv.reader(results.read_text(encoding="utf-8-sig").splitlines()))
    assert len(rows) == 11 and rows == list(csv.reader(expected.splitlines()))[:11], rows
    for export, name, phrase in [("comparison", "county-changes.html", "S-08"), ("table", "county-table.html", "45")]:
        assert phrase in page.download(name, "#export summary", f"#export-{export}").read_text(encoding="utf-8")


def undo_crosses_the_views_and_an_override_is_reverted(page, uscs):
    page.start()
    untouched = page.rule_text()
    page.click("#tab-form")
    page.paste(HIGH_LL, "45")
    page.sees("#comparison", "high_ll = 45")
    from_form = page.rule_text()
    page.paste("#toml", from_form.replace("high_ll = 45", "high_ll = 40  # our limit"))
    page.click("#tab-form")
    page.has_value(HIGH_LL, "40")

    page.click("#undo")
    page.has_value(HIGH_LL, "45")
    assert page.rule_text() == from_form
    page.browser.type("#toml", f"{CONTROL}z{RELEASE}")
    page.has_value("#toml", untouched)
    page.sees('#comparison[data-state="same"]')
    page.click("#redo")
    page.click("#redo")
    page.click("#tab-form")
    page.has_value(HIGH_LL, "40")

    page.paste(HIGH_LL, "42")
    page.sees("#comparison", "high_ll = 42")
    assert "high_ll = 42  # our limit" in page.rule_text()
    page.click("#tab-form")
    page.click(by_id("define/high_ll:remove"))
    page.has_value(HIGH_LL, "50")
    assert "\nhigh_ll" not in page.rule_text()


def edits_are_kept_over_a_reload_and_guarded(page, uscs):
    page.start()
    page.replace(LOW, "ll < 45")
    page.reload()
    page.has_value(LOW, "ll < 45")
    page.sees("#faults", "45 ≤ ll < 50")
    page.sees("#save-state", "Unsaved")
    page.until("!dispatchEvent(new Event('beforeunload', { cancelable: true }))")

    page.drop("other.toml", VARIANT)
    page.sees("#dialog", "county.toml")
    page.click("#answer-cancel")
    page.has_value(LOW, "ll < 45")

    # A new tab has only what the browser keeps for the whole site.
    page.browser.script("sessionStorage.clear()")
    page.reload()
    page.click("#resume .resume")
    page.has_value(LOW, "ll < 45")


def an_older_verdict_is_never_shown_as_current(page, uscs):
    page.start()
    page.hold("verdict")
    page.paste(HIGH_LL, "45")
    page.verdict("proving")
    assert page.text("#comparison") is None
    page.until("held.length", 1)

    page.paste(LOW, "ll < 40")
    page.until("held.length", 2)
    page.release(0)
    assert page.text('#verdict[data-state="proving"]') and page.text("#comparison") is None
    page.release(1)
    page.sees("#faults", "40 ≤ ll < 45")

    page.paste(LOW, "ll < 45")
    page.until("held.length", 3)
    page.click("#cancel")
    page.release(2)
    assert "Not proved" in page.text("#verdict") and page.text("#faults") is None
    page.stop_holding()
    page.click("#retry")
    page.verdict("proved")


def a_crash_loses_no_edit(page, uscs):
    page.start()
    page.hold("edit")
    page.paste(HIGH_LL, "45")
    page.release(0, "crash")
    page.verdict("not_proved")
    assert page.value(HIGH_LL) == "45"
    page.stop_holding()
    page.click("#retry")
    page.sees("#comparison", "high_ll = 45")


def a_mistake_is_marked_in_both_views(page, uscs):
    page.drop("county.toml", VARIANT + '\n[define]\nabove_a = "pi >= a_lin"\n')
    page.verdict("not_loaded")
    page.sees(by_id("define/above_a:faults"), "a_lin", "a_line")
    page.click("#tab-toml")
    page.sees("#toml-lines .faulty mark", "a_lin")
    page.sees("#toml-fault", "Line 7")
    page.paste("#toml", VARIANT + "[define")
    page.sees("#toml-fault", "Line 5")
    page.click("#tab-form")
    page.sees("#form-note", "not valid TOML")


def what_is_not_redrawn_still_follows_the_file(page, uscs):
    page.start()
    text = VARIANT
    lines = "[...document.getElementById('toml-lines').children].map((line) => line.textContent).join('\\n')"
    for edited, state, limit in [
        (f"# one\n\n{text}[define]\nhigh_ll = 45\n", "proved", "45"),
        (f"# one\n{text}[define]\nhigh_ll = 'nothing'\n", "not_loaded", "nothing"),
        (f"{text}\n\n\n[define]\nhigh_ll = 40", "proved", "40"),
        (text, "proved", "50"),
    ]:
        page.click("#tab-toml")
        page.paste("#toml", edited)
        page.verdict(state)
        page.until(lines, edited)
        page.until("!!document.querySelector('#toml-lines mark')", state == "not_loaded")
        page.click("#tab-form")
        page.has_value(HIGH_LL, limit)


def a_sample_is_tried_on_the_chart_and_kept(page, uscs):
    page.start()
    page.click("#tab-sample")
    for column, value in [("gravel", "5"), ("sand", "30"), ("fines", "65")]:
        page.replace(f"#sample-{column}", value)
    page.sees("#trial-needs", "LL, PI")
    page.replace("#sample-ll", "40")
    page.replace("#sample-pi", "20")
    page.sees("#trial-headline", "CL", "Sandy lean clay")
    page.sees("#trial-path", "No. 200", "10.1")
    page.click('#why-not option[value="CH"]')
    page.sees("#trial-why-not", "CH", "50")
    page.click("#keep-example")
    page.sees("#notice-done", "example")
    assert "1 passed, 0 failed" in run(uscs, "test", page.download("county.toml", "#save"), status=0)

    page.click("#tab-chart")
    page.click("#chart svg")
    page.until("!['40', ''].includes(document.getElementById('sample-ll').value)")
    limits = [f"--{column}={page.value(f'#sample-{column}')}" for column in ["gravel", "sand", "fines", "ll", "pi"]]
    page.click("#show-sample")
    assert page.sees("#trial-headline") in run(uscs, "explain", *limits, status=0)

    page.click("#tab-flowchart")
    page.click('#flowchart [data-node="mineral"]')
    page.until("document.activeElement.closest('.card')?.id", "nodes/mineral")


def a_question_about_a_file_is_asked_on_the_page(page, uscs):
    page.start()
    page.drop("fractions.csv", "id,gravel,sand,fines,ll,pi\nA,0.05,0.30,0.65,40,20\nB,0,0.1,0.9,60,35\n")
    page.click('#data-question #setting-scale option[value="fraction"]')
    page.click("#data-answer")
    page.sees("#result-table", "Sandy lean clay", "Fat clay")

    page.drop("own.csv", "id,gravel,sand,fines,Flow,pi\nC,0,10,90,30,15\n")
    page.sees("#data-notes", "Flow")
    page.click("#data-settings summary")
    page.click('#picked-header option[value="Flow"]')
    page.click('#picked-test option[value="ll"]')
    page.click("#data-apply")
    page.sees("#result-table", "CL, Lean clay")


def workbook(sheets: dict[str, str]) -> bytes:
    """An OpenDocument spreadsheet, with the cells of each sheet given as CSV."""
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    body = ""
    for name, table in sheets.items():
        body += f'<table:table table:name="{name}">'
        for row in csv.reader(table.splitlines()):
            body += f"<table:table-row>{''.join(map(cell.format, row))}</table:table-row>"
        body += "</table:table>"
    prefixes = ("office", "table", "text")
    spaces = " ".join(f'xmlns:{it}="urn:oasis:names:tc:opendocument:xmlns:{it}:1.0"' for it in prefixes)
    body = f"<office:body><office:spreadsheet>{body}</office:spreadsheet></office:body>"
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return file.getvalue()


def files_and_sheets_are_joined(page: Page, uscs: str) -> None:
    sieves, limits = "id,gravel,fines\nA,0,90\nB,0,60\n", "id,LL,PL\nA,40,20\n"
    page.start()
    page.drop_all({"sieves.csv": sieves, "limits.csv": limits})
    page.sees("#data-name", "sieves.csv + limits.csv")
    page.sees("#data-notes", "1 matched, 1 not matched")
    page.sees("#result-table", "CL, Lean clay", "sieves.csv")

    more = page.downloads / "more.csv"
    more.write_text("id,LL,PL\nB,60,20\n", encoding="utf-8")
    page.browser.type("#joined-file", str(more))
    page.sees("#result-table", "CL, Lean clay", "Sandy fat clay")

    page.drop("lab.ods", workbook({"Sieves": sieves, "Limits": limits}))
    page.click("#join-sheets")
    page.sees("#result-table", "CL, Lean clay")
    page.has_value("#setting-sheet", "Sieves; Limits")


def a_class_is_added_in_the_form_and_a_parent_is_asked_for(page, uscs):
    page.drop("town.toml", VARIANT.replace("county", "town").replace("d2487-17", "county.toml"))
    page.sees("#open-parent")
    page.drop("county.toml", VARIANT)
    page.verdict("proved")
    page.click(by_id("nodes/inorganic:add"))
    page.until("document.activeElement.id", "nodes/inorganic/2/when")
    for key, value in [("when", "ll >= 90"), ("symbol", "XV"), ("name", "very plastic soil")]:
        page.replace(by_id(f"nodes/inorganic/2/{key}"), value)
    page.sees("#faults", "Overlap", "ll ≥ 90")
    page.replace(HIGH, "ll >= high_ll && ll < 90")
    page.verdict("proved")
    page.sees("#comparison", "XV", "ll ≥ 90")


def markup_in_rules_and_samples_stays_text(page, uscs):
    markup = "</text></textarea><img id=injected src=x onerror=document.title=1>"
    rules = f"""{VARIANT}
[nodes.soil]
ask = "{markup}"
cite = "{markup}"
branches = [
  {{ when = "fines >= 60", symbol = "X", name = "{markup}" }},
  {{ when = "fines < 60", goto = "mineral" }},
]
"""

    def shows_it_as_text(selector):
        page.sees(selector, "<img")
        page.until("document.querySelector('#injected, img')", None)

    page.drop("<img id=injected>.toml", rules)
    page.has_value(by_id("nodes/soil/ask"), markup)
    shows_it_as_text("#file-name")
    shows_it_as_text("#comparison")
    page.drop(
        "<img id=injected>.csv", f"id,gravel,sand,fines,ll,pi,<img>\n{markup},5,30,65,40,20,\nB,5,30,65,{markup},20,\n"
    )
    shows_it_as_text("#result-table tbody th")
    shows_it_as_text('#result-table [data-status="error"]')
    page.click("#result-table button")
    for tab, part in [("sample", "#trial"), ("flowchart", "#flowchart svg"), ("toml", "#toml-lines")]:
        page.click(f"#tab-{tab}")
        shows_it_as_text(part)


def other_systems_have_their_own_tests_and_chart(page, uscs):
    page.start("usda-texture", variant=None)
    page.click("#tab-sample")
    for column, value in [("sand", "40"), ("silt", "40"), ("clay", "20")]:
        page.replace(f"#sample-{column}", value)
    page.sees("#trial-headline", "L, Loam")
    assert page.text("#sample-ll") is None
    page.click("#tab-chart")
    page.sees("#chart svg", "Silt loam")
    page.click_label("#chart", "Silty clay loam")
    page.sees("#sample-headline", "Silty clay loam")


def the_pictures_follow_an_edit(page, uscs):
    page.start()
    page.click("#tab-flowchart")
    page.sees("#flowchart svg")
    assert page.text("#flowchart [data-edited]") is None
    page.paste(HIGH_LL, "45")
    page.sees("#flowchart [data-edited]", "edited")
    assert page.is_in_view("#flowchart [data-edited] text")

    page.click("#tab-chart")
    page.sees("#chart svg", "dark area")
    page.click_label("#chart", "MH or OH")
    page.sees("#sample-headline", "MH, Elastic silt")


TESTS = [
    a_variant_is_broken_fixed_compared_and_saved,
    undo_crosses_the_views_and_an_override_is_reverted,
    edits_are_kept_over_a_reload_and_guarded,
    an_older_verdict_is_never_shown_as_current,
    a_crash_loses_no_edit,
    a_mistake_is_marked_in_both_views,
    what_is_not_redrawn_still_follows_the_file,
    a_sample_is_tried_on_the_chart_and_kept,
    the_pictures_follow_an_edit,
    a_question_about_a_file_is_asked_on_the_page,
    files_and_sheets_are_joined,
    a_class_is_added_in_the_form_and_a_parent_is_asked_for,
    markup_in_rules_and_samples_stays_text,
    other_systems_have_their_own_tests_and_chart,
]


def saving_to_disk_spares_a_file_that_changed(page, path):
    """Only the program can write to disk."""
    page.paste(HIGH_LL, "45")
    page.click("#save")
    page.sees("#notice-done", "Saved")
    assert "high_ll = 45" in path.read_text(encoding="utf-8")

    theirs = VARIANT + "[define]\nhigh_ll = 55\n"
    path.write_text(theirs, encoding="utf-8")
    page.paste(HIGH_LL, "40")
    page.click("#save")
    page.sees("#dialog", "changed on disk")
    page.click("#answer-reload")
    page.has_value(HIGH_LL, "55")
    page.click("#undo")
    page.has_value(HIGH_LL, "40")
    assert path.read_text(encoding="utf-8") == theirs


def run_test(form, test, page, argument):
    print(f"{form}: {test.__name__.replace('_', ' ')}", flush=True)
    page.open()
    test(page, argument)
    page.forget()
    errors = [entry for entry in page.browser.log() if entry["level"] == "SEVERE"]
    assert not errors, errors


def main(uscs, html, *chosen):
    uscs = os.path.abspath(uscs)

    def is_chosen(test):
        return not chosen or any(part in test.__name__ for part in chosen)

    with tempfile.TemporaryDirectory() as name, chromium(folder := pathlib.Path(name)) as browser:
        with workbench(uscs, folder=folder) as url:
            for form, address in [("program", url), ("single file", pathlib.Path(html).resolve().as_uri())]:
                for test in filter(is_chosen, TESTS):
                    run_test(form, test, Page(browser, address, folder), uscs)
        if is_chosen(saving_to_disk_spares_a_file_that_changed):
            path = folder / "on-disk.toml"
            path.write_text(VARIANT, encoding="utf-8")
            with workbench(uscs, path.name, folder=folder) as url:
                run_test("program", saving_to_disk_spares_a_file_that_changed, Page(browser, url, folder), path)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    main(*sys.argv[1:])
