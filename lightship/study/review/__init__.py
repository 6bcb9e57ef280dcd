"""The review of a weight study: what a checker would ask about. No rule knows a particular ship."""
