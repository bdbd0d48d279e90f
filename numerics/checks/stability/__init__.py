"""Where each way of computing Z^m or k* keeps its digits, measured against mpmath."""
