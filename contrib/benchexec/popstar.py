"""The BenchExec tool-info module for popstar."""

from benchexec import result
from benchexec.tools.template import BaseTool2

# popstar must answer before BenchExec kills it, so it gets this share of the limit.
TIME_SHARE = 0.9


class Tool(BaseTool2):
    """popstar proves certified bounds on the innermost runtime complexity of term rewrite systems.

    The status of a run is "done" if it proves a bound, and "unknown" for MAYBE. The column
    "answer" holds the answer, such as WORST_CASE(?,O(n^2)), and "lower" and "upper" its bounds.
    """

    def name(self) -> str:
        return "popstar"

    def executable(self, tool_locator: BaseTool2.ToolLocator) -> str:
        return str(tool_locator.find_executable("popstar"))

    def version(self, executable: str) -> str:
        return str(BaseTool2._version_from_tool(executable, line_prefix="popstar"))

    def cmdline(
        self,
        executable: str,
        options: list[str],
        task: BaseTool2.Task,
        rlimits: BaseTool2.ResourceLimits,
    ) -> list[str]:
        command = [executable, "prove", *options]
        limits = [limit for limit in (rlimits.cputime, rlimits.walltime) if limit]
        if limits and not any(option.startswith("--timeout") for option in options):
            command += ["--timeout", f"{min(limits) * TIME_SHARE:g}"]
        return [*command, "--", task.single_input_file]

    def determine_result(self, run: BaseTool2.Run) -> str:
        # With exit code 1, --expect is not met, but the answer is certified all the same.
        answer = _answer(run.output) if run.exit_code.value in (0, 1) else None
        if answer is None:
            return str(result.RESULT_ERROR)
        # BenchExec files any status but its own under "error".
        return str(result.RESULT_UNKNOWN if answer == "MAYBE" else result.RESULT_DONE)

    def get_value_from_output(self, output: BaseTool2.RunOutput, identifier: str) -> str | None:
        answer = _answer(output)
        if identifier == "answer":
            return answer
        if answer is None or answer == "MAYBE":
            return None
        lower, _, upper = answer.removeprefix("WORST_CASE(").removesuffix(")").partition(",")
        bound = {"lower": lower, "upper": upper}.get(identifier)
        return None if bound == "?" else bound


def _answer(output: BaseTool2.RunOutput) -> str | None:
    answers = (line for line in output if line == "MAYBE" or line.startswith("WORST_CASE("))
    return next(answers, None)
