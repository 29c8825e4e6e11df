"""The Scottish CVD Policy Model (Lewsey 2015, Lawson 2016)."""
