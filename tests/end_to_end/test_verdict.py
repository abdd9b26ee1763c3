"""What `check --json` says of a schedule."""

import json

import pytest

SHOP = {
    "plants": [{"name": "shop", "machines": ["saw", "lathe"]}],
    "parts": [
        {
            "name": "axle",
            "in_order": True,
            "operations": [{"name": "cut", "times": {"saw": 2}}, {"name": "turn", "times": {"lathe": 3}, "setup": 1}],
        },
        {
            "name": "pin",
            "operations": [{"name": "snip", "times": {"saw": 1}}, {"name": "part", "times": {"lathe": 1}}],
            "choices": [{"branches": [["snip"], ["part"]]}],
        },
    ],
}
CUT, TURN, SNIP = "axle,cut,saw,0,2", "axle,turn,lathe,3,6", "pin,snip,saw,2,3"


def verdict(isleplan, rows, code):
    (isleplan.folder / "shop.json").write_text(json.dumps(SHOP))
    (isleplan.folder / "plan.csv").write_text("\n".join(["part,operation,machine,start,end", *rows]))
    return json.loads(isleplan("check", "shop.json", "plan.csv", "--json", code=code).stdout)


def test_a_valid_schedule_keeps_its_finer_times_and_shows_its_slack(isleplan):
    found = verdict(isleplan, ["axle,cut,saw,0.5,2.5", "axle,turn,lathe,3.5,6.5", "pin,snip,saw,7,8"], 0)
    assert (found["valid"], found["broken"], found["makespan"], found["decimals"]) == (True, [], 8, 1)
    assert found["schedule"] == {
        "machine": [0, 1, 0, -1],
        "worker": [-1, -1, -1, -1],
        "order": [0, 1, 2, 0],
        "setup": [0, 1, 0, 0],
        "start": [0.5, 3.5, 7, 0],
        "end": [2.5, 6.5, 8, 0],
        "earliest": [0, 3.5, 2.5, 0],
        "branch": [0],
    }
    assert found["instance"] == json.loads(isleplan("convert", "shop.json").stdout)


@pytest.mark.parametrize(
    ("rows", "concerned", "machines", "times_judged"),
    [
        ([CUT, TURN, "pin,snip,saw,1,2"], [0, 2], [0, 1, 0, -1], True),
        ([CUT, "axle,turn,lathe,3,9", SNIP], [1], [0, 1, 0, -1], True),
        ([CUT, "axle,turn,saw,3,6", SNIP], [1], [0, 0, 0, -1], False),
        ([CUT, "axle,turn,mill,3,6", SNIP], [1], [0, -1, 0, -1], False),
        ([CUT, SNIP], [1], [0, -1, 0, -1], False),
        ([CUT, TURN, SNIP, SNIP], [2], [0, 1, 0, -1], False),
        ([CUT, TURN, SNIP, "gear,hob,saw,8,9"], [], [0, 1, 0, -1], False),
        ([CUT, TURN, SNIP, "pin,part,lathe,6,7"], [2, 3], [0, 1, 0, 1], False),
    ],
)
def test_a_broken_rule_has_its_operations(isleplan, rows, concerned, machines, times_judged):
    found = verdict(isleplan, rows, 1)
    [broken] = found["broken"]
    assert broken["message"] + "\n" == isleplan("check", "shop.json", "plan.csv", code=1).stdout
    assert (sorted(broken["operations"]), found["schedule"]["machine"]) == (concerned, machines)
    assert (found["valid"], found["times_judged"]) == (False, times_judged)
