"""The Streamlit pages. They show things and calculate nothing."""
