"""The US National Salt Reduction Initiative, after Choi, Brandeau and Basu (2016)."""
