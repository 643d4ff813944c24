"""The drawing editor that block diagrams and state diagrams share.

A kind of diagram supplies a `Scene`, which turns its model into items, and a `CanvasEditor`, which says what its tools
and links do. Items are plain objects, not QGraphicsItems: thousands can then be drawn in a few batched calls, and the
same code paints to the screen, to SVG and to paper.
"""
