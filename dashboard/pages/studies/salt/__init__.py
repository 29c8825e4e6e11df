"""Salt in Britain, and the study of sodium in the United States."""
