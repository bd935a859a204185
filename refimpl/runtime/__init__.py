"""Workers, deadlines, memory and progress. No mathematics."""
