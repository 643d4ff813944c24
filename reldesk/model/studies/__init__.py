"""Studies: models that ask a question of design, maintenance or data."""
