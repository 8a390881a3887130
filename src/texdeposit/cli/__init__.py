"""The command lines. Nothing else prints or exits."""

import gc

gc.set_threshold(100_000)  # our objects rarely form cycles, and looking for them is a tenth of a short run
