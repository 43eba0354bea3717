"""The plan on paper and in pictures, in the light theme. Lengths are in 96ths of an inch."""
