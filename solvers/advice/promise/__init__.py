"""Order promising. The answer's type has a module of its own, since the window loads no solver."""
