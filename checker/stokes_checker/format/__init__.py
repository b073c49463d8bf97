"""From bytes to records: the wire, the limits, the models and the certificate."""
