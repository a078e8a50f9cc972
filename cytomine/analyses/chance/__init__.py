"""Is a gene list better connected than random lists of the same degrees?"""
