"""The one or two sentences that matter in one of Spark's stack traces."""

import re

LONGEST_CAUSE = 300

ACCIDENT = re.compile(
    r"ExecutorLostFailure|FetchFailed|SparkContext (was|has been) shut ?down|stopped SparkContext"
    r"|Master removed our app"
    r"|SPARK_JOB_CANCELLED|OPERATION_CANCELED|OutOfMemoryError|Py4JNetworkError|ConnectionRefusedError|RETRIES_EXCEEDED"
    r"|StatusCode.UNAVAILABLE|SESSION_CLOSED|SESSION_CHANGED|Py4JError: An error occurred"
)
# From a JVM's frames on, nothing is of use until the next cause.
FRAME = re.compile(r"^\s*(at |\.\.\. \d+ more|Driver stacktrace|JVM stacktrace|==|File \"|\^+$)")
WRAPPING = re.compile(
    r"^(: |Caused by: )?(\(?([a-z]\w*\.)+[A-Z]\w*(Exception|Error)[:)] |Job aborted due to stage failure: "
    r"|Task \d+ in stage .*?most recent failure: |Lost task .*?executor \w+\):? |requirement failed: )*"
)


class Cancelled(Exception):
    """The work was told to stop."""


def whole_text(error: BaseException) -> str:
    try:
        return f"{type(error).__name__}: {error}"
    except Exception:
        # The text of a JVM's error is fetched from the JVM, which may have ended.
        return "Py4JNetworkError: Spark's JVM has ended."


def is_accident(error: BaseException) -> bool:
    """Whether the cluster is at fault, and not the cell."""
    return isinstance(error, Cancelled) or bool(ACCIDENT.search(whole_text(error)))


def sentence(line: str) -> str:
    text = WRAPPING.sub("", line.strip())
    text = re.sub(r" SQLSTATE: \w+.*|^\[[A-Z_.\d]+\] ", "", text).strip()
    return (text if len(text) <= LONGEST_CAUSE else text[:LONGEST_CAUSE] + "…").rstrip(".;:") + "."


def cause_of(error: BaseException) -> str:
    """What failed, and its root cause where that says more."""
    if re.match("Py4JNetworkError|ConnectionRe|Py4JError: An error occurred", whole_text(error)):
        return "Its JVM has ended."
    lines = whole_text(error).split(": ", 1)[1].splitlines()
    telling = [line for line in lines if line.strip() and not FRAME.match(line)]
    telling = [line for line in telling if not line.startswith("An error occurred while calling")]
    if not telling:
        return f"{type(error).__name__}."
    in_worker = [line for line in telling if re.match(r"[\w.]*[A-Z]\w*Error: ", line)]
    roots = [line for line in telling if line.startswith("Caused by: ") and ": " in line[11:]]
    if in_worker and "Traceback" in "".join(lines):
        return sentence(in_worker[-1])
    first, root = sentence(telling[0]), sentence((roots or telling[:1])[-1])
    return first if root.rstrip(".…") in first else f"{first} {root}"
