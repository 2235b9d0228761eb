"""The stages of billing a chunk of contracts: `load`, `months`, `draft`, `review`, `write`; `chunk` joins them."""
