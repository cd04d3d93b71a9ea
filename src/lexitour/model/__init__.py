"""The problem, its plans and results, and the plan checker. Imports no engine and no reader."""
