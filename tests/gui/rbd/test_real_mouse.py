from tests.support.screen import Screen, needs_screen


@needs_screen
def test_the_four_block_example_is_built_with_the_mouse():
    with Screen.open() as screen:
        screen.click(screen.widget("New block diagram"))
        screen.fill("Mission time", "200")
        tile = screen.widget("palette Block")
        for x in (120, 320, 540):
            screen.drag(tile, screen.place(x, 0))
        screen.drag(tile, screen.place(320, 100))
        screen.drag(screen.port("Block 1"), screen.node("Block 4"))
        screen.drag(screen.port("Block 4"), screen.node("Block 3"))
        for number in (1, 2, 3, 4):
            screen.click(screen.node(f"Block {number}"))
            screen.fill("Rate", "0.001")
        # With r = exp(-0.2), r² (2r - r²) = 0.64829.
        assert screen.wait_for_figure("reliability", "0.6483") == "R(200 h)"
