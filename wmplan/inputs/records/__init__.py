"""Users' own records. Each kind is read in one place, for specs and for fits alike."""
