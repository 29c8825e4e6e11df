"""Named services and policies: their catalogue, their stored effects, and plans made of them."""
