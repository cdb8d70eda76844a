"""What the engineer is told beside the verdicts: unused inputs, assumptions, and what is not checked."""
