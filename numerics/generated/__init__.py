"""The formulas that `derive` derives, as plain arithmetic.

Written by `keff-derive generate` from derive. Do not edit.
"""
