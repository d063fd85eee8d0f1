// The contest that gives each pixel to one segment of a stroke.
