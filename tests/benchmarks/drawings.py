"""The time for a drawing set should grow in step with the job. Run as `python -m tests.benchmarks.drawings`."""

from time import process_time

from pilegui.drawing.sheets.compose import drawing_set
from pilegui.files.exports.dxf import as_dxf
from pilegui.report.drawing_set import as_pdf
from tests.drawing.sheets.sites import building
from tests.support import results_of


def timed(work, *arguments):
    start = process_time()
    return work(*arguments), process_time() - start


def main():
    each_cap = []
    for side in (2, 7, 20):
        drawings, laying_out = timed(drawing_set, results_of(building(side, side)), "A1")
        pdf, dxf = timed(as_pdf, drawings)[1], timed(as_dxf, drawings)[1]
        each_cap.append((laying_out + pdf + dxf) / side**2)
        print(
            f"{side**2} caps, {len(drawings.sheets)} sheets: "
            f"layout {laying_out:.2f} s, PDF {pdf:.2f} s, DXF {dxf:.2f} s"
        )
    print(f"A cap of the largest job takes {each_cap[2] / each_cap[1]:.2f} times as long as one of the middle job.")


if __name__ == "__main__":
    main()
