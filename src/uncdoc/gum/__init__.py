"""The methods of JCGM 100 and 101 on plain numbers. No I/O."""
