import random

from reldesk.model.layout.geometry import Box, BoxIndex


def test_the_index_finds_what_a_plain_search_does_while_boxes_come_move_and_go():
    draw = random.Random(1)

    def box():
        return Box.around((draw.uniform(-2000, 2000), draw.uniform(-900, 900)), (draw.uniform(10, 500), 56))

    boxes = {str(at): box() for at in range(400)}
    index = BoxIndex(boxes)
    for _ in range(60):
        for name in map(str, draw.sample(range(500), draw.choice([0, 1, 3, 300]))):
            if draw.random() < 0.2:
                boxes.pop(name, None)
                index.discard(name)
            else:
                boxes[name] = box()
                index.put(name, boxes[name])
        for area in [box() for _ in range(draw.choice([1, 10]))]:
            assert index.meeting(area) == {name for name, each in boxes.items() if area.meets(each)}
