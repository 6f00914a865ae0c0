"""The open lesson, and what the learner has done."""
