"""Salt policy in England and Scotland, after Laverty 2019. It runs on the life-course engine."""
