"""What the tracker's About sheet says."""

PURPOSE = "It judges a release against its exit criteria, from a defect export or a log of failures."

SECTIONS = {
    "Each week": (
        "Export your defects, closed ones too, and use Update from export. Or select the whole Defects sheet "
        "with the corner above row 1, press the Delete key, and paste the export into A1, headings first.",
        "An update keeps the review that it replaces on History. Before you paste, use Record this review.",
        "Ready needs every exit criterion that is set to be met, and one that you set yourself. One that the "
        "data cannot judge never counts as met. If Ready rests on a guess about your data, the Confirm "
        "sheet asks.",
    ),
    "Assumptions": (
        "Testing resembles real use, and goes on as it has lately. A failure intensity here is one in "
        "testing; in the field it is usually several times lower.",
        "The code is not changing much (under about a fifth of it), and each fault is counted once and "
        "then fixed.",
        "Time measures test effort. Calendar time will do only if the effort per day is steady.",
    ),
    "The forecast, which judges the find rate": (
        "It weights recent testing most, allows for failures that come in clusters, and allows for the rate "
        "changing its course. The criterion is met only when the odds that the target is already met reach "
        "the confidence asked for.",
        "The outlook for the deadline also uses each open defect's age, and up to three earlier releases.",
        "The methods, and how often their ranges held on real releases, are in the auditor's part of the "
        "manual.",
    ),
    "The chosen model, which stands beside it": (
        "The expected failures by time t are μ(t) = b0·F(t), and the failure intensity λ(t) is the slope "
        "of μ. Exponential: F = 1 − exp(−b1·t). Logarithmic: F = ln(1 + b1·t). The other curves are in "
        "the manual.",
        "The method mle maximises the log-likelihood. For counts n per period it is Σ[n·ln(rise of μ) − "
        "ln n!] − μ(T), and for failure times Σ ln λ(t) − μ(T), where T is the end of the log. "
        "least_squares fits μ to the cumulative failures. log_linear fits a straight line to ln(failures "
        "/ period length).",
        "The stop time is the total test time from which λ stays at or below the target.",
        "Status ok is an ordinary fit. limit means the best fit is a simpler curve at the model's edge. "
        "no_growth means the failure rate is not falling under this model. too_few means there is not "
        "enough data.",
    ),
    "Sources": (
        "Y. K. Malaiya, lectures on software reliability growth, Colorado State University (CS 530).",
        "K. Naik and P. Tripathy, Software Testing and Quality Assurance (2008), chapter 15.",
        "S. Keene and A. Nikora, Software Reliability.",
    ),
}
