"""What a title, a label or a station's name says, in several languages."""
