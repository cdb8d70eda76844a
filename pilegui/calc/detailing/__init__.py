"""Every bar of every cage, as it is cut, bent and placed."""
