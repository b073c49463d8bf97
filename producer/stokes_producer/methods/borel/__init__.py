"""The `borel` method: two formal series, cut at one order."""
