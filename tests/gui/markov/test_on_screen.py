from tests.support.screen import Screen, needs_screen

MAIN, MAIN_REPAIR, DETECTOR, DETECTOR_REPAIR, DETECTOR_IN_REPAIR = 0.001, 0.1, 0.002, 0.05, 0.003
STATES = {"11": (-300, 0), "01": (-100, -80), "10": (-100, 80), "00A": (100, 0), "00B": (300, 0)}
TRANSITIONS = [
    ("11", "01", MAIN),
    ("01", "11", MAIN_REPAIR),
    ("11", "10", DETECTOR),
    ("10", "11", DETECTOR_REPAIR),
    ("10", "00A", MAIN),
    ("00A", "01", DETECTOR_REPAIR),
    ("01", "00B", DETECTOR_IN_REPAIR),
    ("00B", "10", MAIN_REPAIR),
]


@needs_screen
def test_the_sequential_repair_chain_drawn_with_the_mouse_has_the_papers_availability(tmp_path):
    leaving_repair = MAIN_REPAIR + DETECTOR_IN_REPAIR
    waiting = DETECTOR * leaving_repair + MAIN * DETECTOR_IN_REPAIR
    down_time = 1 / MAIN_REPAIR + waiting / (DETECTOR_REPAIR * leaving_repair * (MAIN + DETECTOR + DETECTOR_REPAIR))
    path = tmp_path / "empty.reldesk"
    path.write_text('{"format": "reldesk", "version": 1, "models": [{"kind": "markov", "name": "M"}]}', "utf-8")
    with Screen.open(path) as screen:
        for name, place in STATES.items():
            screen.drag(screen.widget(f"palette {'Up' if name[0] == '1' else 'Down'} state"), screen.place(*place))
            screen.press("F2")
            screen.type(name)
            screen.press("Return")
        for source, target, rate in TRANSITIONS:
            screen.drag(screen.port(source), screen.node(target))
            screen.type(str(rate))
            screen.press("Return")
        screen.wait_for_figure("steady_availability", f"{1 / (1 + MAIN * down_time):.4f}")
        screen.wait_for_figure("mean_down_time", f"{down_time:.2f} h")
        assert len(screen.ask("project")["models"][0]["transitions"]) == len(TRANSITIONS)
