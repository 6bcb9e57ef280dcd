"""Results as tables, sentences and charts. Each is built once, for every place that shows it."""
