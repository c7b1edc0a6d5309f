# Part of a test double, not of Flowman. It is here to be replaced, as the real one is.
name: default
