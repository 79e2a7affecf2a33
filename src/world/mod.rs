//! Bodies among one another: clashes, motion, paths, stable poses and fitting. Nothing here knows of the language.
