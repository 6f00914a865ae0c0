"""What is worked out for all the joints of a character, and done to many at once."""
