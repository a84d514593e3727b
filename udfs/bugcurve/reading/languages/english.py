"""English. It has every idea, with a note on those whose names do not explain them."""

LOCALE = "en"
CODE_PAGES = "cp1252 mac_roman cp850"
FILLER = "of the in at on a s / fields? system custom"
DATE_FILLER = "st nd rd th of at"
MISSING = "n_/_a na nan null none tbd tba unknown"
EXAMPLE = "e_g eg example enter select choose dd_/_mm mm_/_dd yyyy"

# Counts
DEFECT = """failures? faults? defects? bugs? errors? issues? crash crashes incidents? problems? anomaly
    anomalies tickets?"""
ONE_DEFECT = "failure fault defect bug error issue incident problem ticket"
# At the end of a heading these count, whatever comes before: "runtime errors".
SOME_DEFECTS = "(?<!of_)(?<!to_)(failures|faults|defects|bugs|errors|issues)$"
AMOUNT = "counts? fc qty quantity found detected discovered reported new"
# With these a heading is never a date.
NUMBER_OF = ""
PER_PERIOD = "fc new per each this daily weekly monthly"
RUNNING = "cum cumu* cfc running accumulated to_date so_far"
TOTAL = "totals? grand_total sum"
ALL = "all overall"
SUMMARY_ROW = "subtotal* average mean avg median"
ACTUAL = "actuals? observed"
PLANNED = "expected planned plan target predicted projected estimated? forecast"
RATE = "rates? intensity density ratio percent* % average mean avg per_hour /_h /_hour"
# Neither defects found nor time spent testing.
OTHER_MEASURE = """fix fixed fixes closed resolved open remaining outstanding backlog corrected removed
    reopened rejected deferred mtbf mttf expected planned plan target predicted estimated? forecast fitted
    model repair down downtime severity priority type code cost cases? age passed"""
# These mark another measure only beside a word for defects: active hours are test time.
OTHER_DEFECTS = "active unresolved unfixed pending retested projected ^duplicate kloc ksloc"
STILL_OPEN = "open remaining outstanding backlog unresolved unfixed active"
TESTS = "tests cases? testcases? tcs? scripts scenarios test_runs ^executed$ test_executions?"
TEST_RESULT = "pass passed"
TEST_OUTCOME = "untested not_(run|tested|executed) no_run unexecuted blocked skipped retest"
NOT_RUN = "fail failed failing blocked skipped not remaining left new written created automated"

# Test time
TIME = "time times t runtime uptime"
# Time that a sheet of periods may track beside its failures, and that is not the time spent testing.
OTHER_TIME = """lead response cycle_time turnaround wait* idle blocked lost rework debug* coding dev(?!_test)
    development(?!_test) meetings? left until to_release to_go ^start per_tester per_person per_defect"""
CLOCK = "time"
ELAPSED = "end ending elapsed"
LENGTH = "length duration effort spent worked"
BETWEEN = "between gaps? inter interfailure interarrival tbf ttbf since_last since_previous"
FAILURE_TIME = "^ft$"
PERIOD = "period interval sprint iteration build cycle run session round"
STAFF = "person staff man tester"
# Singular words number the periods, and plural words measure time.
WORKDAY, WORKDAYS = "workday working_day business_day", "workdays working_days business_days"
DAY, DAYS = "day", "days"
WEEK, WEEKS = "week wk cw", "weeks"
MONTH, MONTHS = "month", "months"
QUARTER = "quarter"
YEAR, YEARS = "year", "years"
HOURS, MINUTES = "hours? hrs? h", "minutes? mins?"
SECONDS, MILLISECONDS = "seconds? secs?", "milliseconds? ms"

# Dates
DATE = "dates? datetime timestamp when"
STARTING = "start* begin* commencing from w_/_c week_of"
CREATED = "created? creation creationdate createdate opened opendate"
REPORTED = """reported report submitted submit submission raised logged filed entered found detected detection
    discovered occurred open_date"""
CLOSED = "closed? closing closure closeddate"
FIXED = (
    "resolved resolution resolutiondate fixed fix solved verified completed completion done corrected removed"
)
DUE = "due deadline eta"
CHANGED = """update[ds]? changed? changeddate modified modification edited last viewed merged target
    delta assigned"""

# The columns of a list
ITEM = "issue task bug defect ticket work_item workitem failure fault error incident problem case fn"
IDENTIFIER = "id iid key number num no nr n # fn ref"
# Beside a plain "id", these are what people call an issue by.
OWN_NUMBER = "iid key number"
ISSUE_TYPE = "issue_type issuetype work_item_type work_type tracker"
TYPE = "type ticket_type item_type kind"
CATEGORY = "category classification"
STATE = "status state event current_(status|state)"
STATE_CATEGORY = "status_category state_category"
RESOLUTION = (
    "resolution reason (resolved|resolution|state|status|closed?|closing|closure)_(reason|code) disposition"
)
LABELS = "labels? tags"
SEVERITY = "severity sev criticality impact severity_level"
PRIORITY = "priority prio priority_level urgency"
TITLE = "summary title subject description short_desc"
PROJECT = "project project_key repository repo"
COMPONENT = "components? modules? subsystem area area_path feature functional_area component_name module_name"
OWNER = "assignees? owner assigned_to handler responsible"
PERSON = "by reporter creator author submitter tester developer engineer user contact watchers? team group"
REOPENED = "re_?open*"
LINK = "links? linked related relates relations? original"
NAME = "name headline"
VERSION = "versions? releases?"
# Beside a word for a version, or alone as in "Found in".
FOUND_IN = "affects? affected found detected reported product"
# After a version's number, these mark one that comes before it.
PREVIEW = "alpha beta rc pre preview"
MILESTONE = "milestone iteration(_path)?"
PULL_REQUEST = "pull_request is_pull_request pull_request_url"
ADDRESS = "url html_url web_url link address"
TEST_CASE = "suite suite_id test_suite section_hierarchy automation_(status|type) is_converted"

# Their values
DEFECT_TYPE = "bugs? *bug defects? faults? failures? errors? crash regression incident problem"
PLAIN_DEFECT = "bugs? defects?"
OTHER_TYPE = """story stories epic task subtask features? enhancement improvement wish question support spike
    chore initiative requirement backlog_item test_case test_plan test_suite test_execution ^test$
    change_request pull_request ^pr$"""
# These are not defects under "Issue type", but may sort defects under a plain "Type".
OTHER_ISSUE_TYPE = "test$ test_set precondition shared_steps idea request risk suggestion"
# Beside such a type, as in "User story". And types that are left out, though some teams file defects so.
BESIDE_TYPE = "user new sub technical product request type kind"
UNSURE_TYPE = "support risk"
DUPLICATE = "duplicated? dup dupe"
BESIDE_DUPLICATE = (
    "resolved resolution done cancell?ed marked as is this to with see possible probable likely entry report"
)
NOT_A_DEFECT = "invalid not_a_bug notabug not_a_problem works_as_designed as_designed"
# A finished state, in whole words. CLOSED and FIXED are for headings, and also match "closure" and "fix".
DONE = "closed? resolved fixed solved verified completed done corrected"
CLOSED_STATE = """complete finished released deployed delivered implemented withdrawn by_design not_a_defect
    not_an_issue no_change_required"""
# Closed, and the defect may still be there.
UNFIXED = """won_t_(fix|do) wontfix wont_(fix|do) will_not_fix not_planned cancell?ed obsolete abandoned
    removed (cannot|can_t|can_not|unable_to|could_not)_reproduce not_reproducible works_for_me
    worksforme"""
# These say so too, but do not make a state a closed one.
LEFT_IN = "deferred postponed known_(issue|error|bug) work_?around risk needs?_re_?test*"
FAILED = "fail failed"
REJECTED = "rejected declined"
# What a retest rejects, where the report still stands.
REMEDY = "fix solution correction verification retest"
# Fixed, and perhaps not yet tested again.
UNTESTED = "resolved fixed solved corrected"
RETEST = "re_?test* qa test testing verif* validat* resolved fixed"
PERHAPS = "possible probable likely"
# Beside a word for a finished state, as in "Moved to state Done" and "Acceptance tests pass".
BESIDE_FINISHED = "permanently applied moved to state work as"
PASSED = "(acceptance_)?tests?_pass(ed)? passed"
OPEN_STATE = """open opened new re_?open(ed)? active to_?do backlog progress assigned accepted acknowledged
    confirmed unconfirmed feedback review reviewing testing test retest qa ready pending waiting awaiting
    blocked hold deferred postponed later suspended submitted triaged? investigating unresolved not proposed
    approved committed doing development to_be needs? failed reported found created indeterminate"""
YES, NO, AND = "yes y true x", "no n false", "and"
SERIOUS = """blocker blocking block critical highest urgent immediate show_?stopper fatal crash catastrophic
    severe serious emergency very_high must_?fix release_?blocker"""
LESSER = "major minor trivial cosmetic high medium low lowest"
# Where those that are not serious stand on their scale, and the gravest of those that are.
HIGH, LOW, LOWEST = "major high", "minor low small", "trivial cosmetic lowest negligible tweak text"
# The ends of a numbered scale, as in the heading "Severity (5 = worst)".
WORST, MILDEST = "worst worse higher most top max*", "best mildest least lower min minimum"
BLOCKING = "blocker blocking block show_?stopper highest immediate"
NUMBERED_LEVEL = "[ps]_[0-5] sev_[0-5]"
# These rank a defect, but do not head a column of counts.
ORDINARY = "normal moderate average tweak text med small negligible"
