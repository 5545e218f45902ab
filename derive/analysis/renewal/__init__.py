"""Systems whose components have general laws."""
