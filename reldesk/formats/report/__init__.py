"""What a report or a workbook says, as plain values, and its forms that need no Qt."""
