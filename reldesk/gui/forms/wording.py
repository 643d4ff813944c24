"""Words for fields whose marks give none, by the field's name."""

LABELS = {
    "of": "Mirror of",
    "two_way": "Two-way",
    "up": "System is up",
    "spare": "Spares from",
    "spares": "Pools of spares",
    "rule": "Share",
    "mixing": "Allow mixing",
}

TIPS = {
    "of": "The same hardware as that block, drawn a second time.",
    "two_way": "The link conducts in both directions.",
    "ageing": "Whether blocks go on ageing while the system is down.",
    "circular": "The last unit is the first one's neighbour.",
    "spare": "Each replacement takes a part from this pool, and waits if there is none.",
}

# What it means to leave a field empty.
PLACEHOLDERS = {
    "times": "automatic",
    "crews": "unlimited",
    "first": "one period",
    "repair": "Not repaired",
    "dormant_life": "None (cold)",
    "duration": "Takes no time",
    "lead_time": "Never restocked",
}

CHOICES = {
    "while_system_up": "While system is up",
    "kijima_1": "Of the last run (Kijima I)",
    "kijima_2": "Of the whole age (Kijima II)",
}
