"""Pictures of frames and numbers.

Each is first a `Chart` of plain shapes. `figure` draws that with matplotlib, and `svg` writes it
into a page. Sizes and the limits on how much is drawn are matters of taste, and change no result.
"""
